import { RULEBOOKS } from '../../../../engine/rulebooks.ts';
import { place } from '../../../formats/input/file.ts';
import { Pdf } from '../../../formats/pdf/pdf.ts';
import { clockText, counted, quoteText } from '../../../runtime/wording.ts';
import type { GapRow } from '../audit/findings.ts';
import { FINDING_TITLES, type Finding, verdictOf } from '../audit/vocabulary.ts';
import { priced } from '../explain/phrasing.ts';
import { type Explanation, sentenceText } from '../explain/vocabulary.ts';
import type { TimelineSummary } from '../timeline/timeline.ts';
import type { Manifest } from './manifest.ts';
import { STATE_NAMES } from './vocabulary.ts';

const MOST_PRINTED = 200;

/** The content of an archive's `findings.json`. */
export interface Results {
  readonly summary: TimelineSummary;
  readonly warnings: readonly string[];
  readonly gaps: readonly GapRow[];
  readonly divergences: readonly Finding[];
  readonly explanations: readonly (Explanation & { readonly label: string })[];
}

/** An incident, for a reader who has no console. */
export function printReport(manifest: Manifest, results: Results): Promise<Uint8Array> {
  const { incident, version, exportedAt, exportedBy, inputs, digest } = manifest;
  const { summary, warnings, gaps, divergences } = results;
  const { name, venue, rule, filing } = RULEBOOKS[manifest.rulebook.name];
  const title = `Incident ${incident.id}: ${incident.title}`;
  const pdf = new Pdf({ title, footer: `${title} · RPI Console ${version}`, created: new Date(exportedAt) });
  pdf.title(title).facts([
    ['Owner and state', `${incident.owner}, ${STATE_NAMES[incident.state]}`],
    ['Exported', `${dayAndTime(exportedAt)} by ${exportedBy}`],
    ['Rulebook', `${name}: ${venue} Rule ${rule}, ${filing}`],
    ['Records', `${counted(summary.steps, 'step')} and ${counted(summary.trades, 'trade')}`],
    ['Audit', verdictOf(summary.audit)],
  ]);
  for (const explanation of results.explanations) printExplanation(pdf, explanation);

  if (incident.notes.length > 0) pdf.heading('Notes');
  for (const { author, writtenAt, text } of incident.notes)
    pdf.note(`${author}, ${dayAndTime(writtenAt)}`).paragraph(text);
  if (divergences.length > 0) {
    const rows = divergences
      .slice(0, MOST_PRINTED)
      .map((finding) => [moment(finding), FINDING_TITLES[finding.kind], findingText(finding)]);
    pdf.heading('Divergences from the rules').table(
      [
        { title: 'When', weight: 1.4 },
        { title: 'Kind', weight: 1.4 },
        { title: 'Finding', weight: 5 },
      ],
      rows,
    );
    if (summary.audit.findings > rows.length)
      pdf.note(`These are the first ${rows.length}. See findings.json for more.`);
  }
  if (gaps.length + warnings.length > 0) pdf.heading('Gaps and presumptions in the inputs');
  for (const { file, line, text } of gaps.slice(0, MOST_PRINTED)) pdf.paragraph(`${place(file, line)}: ${text}`);
  if (summary.gaps > MOST_PRINTED) pdf.note(`These are the first ${MOST_PRINTED} of ${summary.gaps} gaps.`);
  for (const warning of warnings) pdf.paragraph(warning);

  const columns = [
    { title: 'Input', weight: 2 },
    { title: 'Bytes', align: 'right' },
    { title: 'SHA-256', weight: 5.4 },
  ] as const;
  return pdf
    .heading('Inputs')
    .table(
      columns,
      inputs.map((input) => [input.name, input.bytes.toLocaleString('en-US'), input.sha256]),
    )
    .note(
      `Times are Eastern. To check this report, open the archive in RPI Console, which replays the inputs and compares the result with this digest: ${digest}`,
    )
    .finish();
}

function printExplanation(pdf: Pdf, explanation: Results['explanations'][number]): void {
  const { label, symbol, origin, market, answer, findings, story, queue, life } = explanation;
  const facts = [symbol, moment(explanation), origin, market && `NBBO ${quoteText(market.nbbo)}`];
  pdf.heading(label).note(facts.filter(Boolean).join(' · '));
  for (const finding of findings) pdf.paragraph(`${FINDING_TITLES[finding.kind]}: ${findingText(finding)}`);
  for (const doubt of explanation.doubts ?? []) pdf.paragraph(`In doubt: ${doubt}`);
  for (const sentence of answer) pdf.paragraph(sentenceText(sentence));
  if (queue) {
    const right = (title: string) => ({ title, align: 'right' }) as const;
    pdf.table(
      [
        { title: '#', weight: 0.4 },
        { title: `Resting ${queue.side}`, weight: 1.8 },
        { title: 'Member' },
        { title: 'Type', weight: 1.3 },
        right('Shares'),
        right('Ranked'),
        right('Reach'),
        { title: 'Outcome', weight: 3 },
      ],
      queue.rows.map((row) => [
        String(row.place),
        row.key,
        row.member ?? '',
        row.kind,
        String(row.qty),
        priced(row.price),
        row.reach ? priced(row.reach) : '',
        sentenceText(row.outcome),
      ]),
    );
  }
  if (story.length > 0)
    pdf.table(
      [{ title: 'What the engine decided, in turn', weight: 3.2 }, { title: 'Rule' }],
      story.map(({ text, rule }) => [text, rule ?? '']),
    );
  if (life)
    pdf.table(
      [{ title: 'When' }, { title: `The life of order ${life.id}`, weight: 4 }],
      life.entries.map((entry) => [moment(entry), entry.text]),
    );
}

function findingText({ text, file, line, doubts, follows }: Finding): string {
  const echo = follows === undefined ? [] : [`It may only follow from the divergence at step ${follows}.`];
  return [text, `(${place(file, line)})`, ...echo, ...doubts].join(' ');
}

function moment({ time, seq }: { readonly time: string | null; readonly seq: number }): string {
  return time ? clockText(time) : `step ${seq}`;
}

function dayAndTime(time: string): string {
  return `${time.slice(0, 10)} ${time.slice(11, 19)}`;
}

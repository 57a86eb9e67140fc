import type { Member } from '../records/records.ts';
import type { Letterhead } from '../records/settings.ts';
import { BASES, BASIS_NAMES, type VenueName } from '../records/vocabulary.ts';
import { onLetterhead, type Printing } from './layout.ts';
import { EXCHANGES, waysToReply } from './notice.ts';

export interface FormJob extends Printing {
  readonly venue: VenueName;
  readonly letterhead: Letterhead;
  /** Fills in what the exchange already knows. */
  readonly member?: Member;
}

const choices = (texts: readonly string[]): string => texts.map((text) => `☐  ${text}`).join('\n');

/** The application of 11.24(b)(2)(A), and on its own page the attestation that (b)(2)(C) has the exchange prescribe. */
export function printForm({ venue, letterhead, member, ...printing }: FormJob): Promise<Uint8Array> {
  const { cite } = EXCHANGES[venue];
  const title = 'Retail Member Organization application';
  const contact = member?.contacts[0];
  const firm = [
    ['Firm', member?.name ?? ''],
    ['Division, if any', member?.division ?? ''],
    ['MPID and CRD number', member ? `${member.mpid}, CRD ${member.crd}` : ''],
  ] as const;
  return onLetterhead(letterhead, title, `${venue} RMO form, 2018 wording`, printing)
    .title(title)
    .paragraph(`Under ${cite('(b)(2)')}. Send it with the signed attestation ${waysToReply(letterhead)}.`)
    .facts([
      ...firm,
      ['Address', member?.address ?? ''],
      ['Contact and title', [contact?.name, contact?.title].filter(Boolean).join(', ')],
      ['Email and phone', [contact?.email, contact?.phone].filter(Boolean).join(', ')],
      ["The firm's other MPIDs", ''],
    ])
    .heading('Basis: tick one')
    .paragraph(choices(BASES.map((basis) => BASIS_NAMES[basis])))
    .heading('Order flow')
    .facts([['Who the customers are, and how their orders are entered', '\n'.repeat(12)]])
    .heading('Enclosed')
    .paragraph(
      choices([
        'Documents that show the retail nature of the orders, such as marketing material and screenshots',
        'Written policies on due diligence before entry, and on monitoring of orders entered',
        'If the firm routes for another broker-dealer: its policies on supervising those customers',
        'To enter Retail Orders as principal: its policies on the conditions, and on producing records',
      ]),
    )
    .newPage()
    .title('Attestation')
    .facts(firm)
    .paragraph(
      `Under ${cite('(b)(2)(C)')}, the member named above attests to ${letterhead.name} that substantially all ` +
        `orders that it submits as Retail Orders will qualify as such under ${cite('')}.`,
    )
    .paragraph('The person who signs below is authorized to make this attestation for the member.')
    .signatures([
      { above: 'For the member', mark: '', below: 'Signature' },
      { above: '', mark: '', below: 'Date' },
    ])
    .signatures([
      { above: '', mark: '', below: 'Name' },
      { above: '', mark: '', below: 'Title' },
    ])
    .finish();
}

import type { Box } from '../../../formats/pdf/pdf.ts';
import { axisLabel, type FigureChart, type Series } from './vocabulary.ts';

const BAR = '#5b8ccb';
const LINE = '#1a222c';
const GRID = '#dde2e8';
const TEXT = '#525f6e';
const AXIS_WIDTH = 64;
const LEGEND_HEIGHT = 18;
const LABEL_HEIGHT = 14;
const LABEL_WIDTH = 60;
const WIDEST_BAR = 48;
const STEPS = 5;

type Page = PDFKit.PDFDocument;

/** Draws a chart as vectors. Both of its axes start at zero and share their grid lines. */
export function drawChart(page: Page, box: Box, { unit, periods, bars, line }: FigureChart): void {
  const plot = {
    x: box.x + AXIS_WIDTH,
    y: box.y + LEGEND_HEIGHT,
    width: box.width - 2 * AXIS_WIDTH,
    height: box.height - LEGEND_HEIGHT - LABEL_HEIGHT,
  };
  const slot = plot.width / periods.length;
  const middleOf = (at: number): number => plot.x + (at + 0.5) * slot;
  const levelOf = (part: number): number => plot.y + plot.height * (1 - part);
  const label = (text: string, x: number, y: number, width: number, align: 'left' | 'center' | 'right'): void =>
    void page.fillColor(TEXT).text(text, x, y, { width, align, lineBreak: false });

  const [barTop, lineTop] = [axisTop(bars), line && axisTop(line)];
  for (let step = 0; step <= STEPS; step++) {
    const [part, y] = [step / STEPS, levelOf(step / STEPS)];
    page.moveTo(plot.x, y).lineTo(plot.x + plot.width, y);
    page.lineWidth(0.5).stroke(step === 0 ? TEXT : GRID);
    label(axisLabel(part * barTop, unit), box.x, y - 5, AXIS_WIDTH - 5, 'right');
    if (lineTop) label(axisLabel(part * lineTop, unit), plot.x + plot.width + 5, y - 5, AXIS_WIDTH, 'left');
  }

  const barWidth = Math.min(WIDEST_BAR, slot * 0.7);
  const labelEvery = Math.ceil(LABEL_WIDTH / slot);
  for (const [at, period] of periods.entries()) {
    const top = levelOf(Number(bars.values[at]) / barTop);
    page.rect(middleOf(at) - barWidth / 2, top, barWidth, levelOf(0) - top).fill(BAR);
    if (at % labelEvery === 0)
      label(period.label, middleOf(at) - LABEL_WIDTH / 2, levelOf(0) + 4, LABEL_WIDTH, 'center');
  }

  page.rect(plot.x, box.y + 1, 8, 8).fill(BAR);
  label(line ? `${bars.name} (left axis)` : bars.name, plot.x + 12, box.y, 120, 'left');
  if (!line || !lineTop) return;
  const points = line.values.map((value, at): Point => [middleOf(at), levelOf(Number(value) / lineTop)]);
  drawLine(page, points);
  drawLine(page, [
    [plot.x + 130, box.y + 5],
    [plot.x + 144, box.y + 5],
  ]);
  label(`${line.name} (right axis)`, plot.x + 150, box.y, 140, 'left');
}

type Point = readonly [x: number, y: number];

function drawLine(page: Page, points: readonly Point[]): void {
  for (const [at, point] of points.entries()) {
    if (at === 0) page.moveTo(...point);
    else page.lineTo(...point);
  }
  page.lineWidth(1.2).stroke(LINE);
  for (const point of points) page.circle(...point, 1.6).fill(LINE);
}

/** The lowest axis maximum that covers the series in round steps. */
function axisTop({ values }: Series): number {
  const step = (values.reduce((most: number, value) => Math.max(most, Number(value)), 0) || 1) / STEPS;
  const power = 10 ** Math.floor(Math.log10(step));
  return ([1, 2, 3, 4, 5, 6, 8].find((round) => round * power >= step) ?? 10) * power * STEPS;
}

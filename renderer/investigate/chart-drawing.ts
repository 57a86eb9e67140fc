import uPlot from 'uplot';
import { DOLLAR, type Price } from '../../engine/price.ts';
import { colourOf } from '../kit/theme.ts';
import { type Plotted, spansOf } from './chart-data.ts';

export const STRIP_PX = 4;
const CELL_PX = { least: 3, most: 10 };
const DOT_PX = { least: 1.5, most: 7 };
/** More dots than this are drawn smaller and paler, or they would hide the quotes. */
const CROWD = 200;
const CENT = DOLLAR / 100;

/** A canvas that is clipped to the plot, with its places for the axis and for prices. */
interface Canvas {
  readonly ctx: CanvasRenderingContext2D;
  readonly box: uPlot.BBox;
  xOf(x: number): number;
  yOf(price: Price): number;
}

function within(chart: uPlot, draw: (canvas: Canvas) => void): void {
  const { ctx, bbox: box } = chart;
  const right = box.left + box.width;
  ctx.save();
  ctx.beginPath();
  ctx.rect(box.left - DOT_PX.most, box.top, box.width + 2 * DOT_PX.most, box.height);
  ctx.clip();
  draw({
    ctx,
    box,
    xOf: (x) => Math.min(Math.max(chart.valToPos(x, 'x', true), box.left), right),
    yOf: (price) => chart.valToPos(price / DOLLAR, 'y', true),
  });
  ctx.restore();
}

/** Under the quotes: a cell for each price at which shares rested, darker for more. */
export function drawDepth(chart: uPlot, plotted: Plotted): void {
  const spans = spansOf(plotted, ({ depth }) => depth);
  const sizes = spans.flatMap(({ value }) => value.levels.map(({ qty }) => qty)).sort((a, b) => a - b);
  // One huge order would leave all the rest pale.
  const large = sizes[Math.floor(0.95 * sizes.length)] ?? 1;
  const colours = { buy: colourOf('--buy'), sell: colourOf('--sell') };
  within(chart, ({ ctx, xOf, yOf }) => {
    const height = Math.min(Math.max(yOf(0) - yOf(CENT), CELL_PX.least * uPlot.pxRatio), CELL_PX.most * uPlot.pxRatio);
    for (const { from, to, value } of spans) {
      const left = Math.round(xOf(from));
      for (const { side, price, qty } of value.levels) {
        ctx.fillStyle = colours[side];
        ctx.globalAlpha = 0.06 + 0.34 * Math.min(1, qty / large);
        ctx.fillRect(left, yOf(price) - height / 2, Math.round(xOf(to)) - left, height);
      }
    }
  });
}

/** Over the quotes: the member's orders, the trades, the RLI, and the cursor at `x`. */
export function drawMarks(chart: uPlot, plotted: Plotted, x: number): void {
  within(chart, (canvas) => {
    drawOwnOrders(canvas, plotted);
    drawTrades(canvas, plotted);
    drawRli(canvas, plotted);
    const { ctx, box, xOf } = canvas;
    ctx.fillStyle = colourOf('--text');
    ctx.fillRect(xOf(x) - uPlot.pxRatio / 2, box.top, uPlot.pxRatio, box.height);
  });
}

function drawOwnOrders({ ctx, xOf, yOf }: Canvas, plotted: Plotted): void {
  const thickness = 2.5 * uPlot.pxRatio;
  ctx.fillStyle = colourOf('--chosen');
  for (const { from, to, value } of spansOf(plotted, ({ depth }) => depth)) {
    const left = Math.round(xOf(from));
    const width = Math.round(xOf(to)) - left;
    for (const { price, reach = price } of value.own) {
      ctx.globalAlpha = 0.18;
      ctx.fillRect(left, yOf(price), width, yOf(reach) - yOf(price));
      ctx.globalAlpha = 1;
      ctx.fillRect(left, yOf(price) - thickness / 2, Math.max(width, 1), thickness);
    }
  }
}

/** A dot's area follows its shares. */
function drawTrades({ ctx, xOf, yOf }: Canvas, { points }: Plotted): void {
  const most = Math.max(1, ...points.map(({ trade }) => trade?.qty ?? 0));
  const [plain, chosen, broken] = ['--accent', '--chosen', '--danger'].map(colourOf) as [string, string, string];
  const isCrowded = points.filter(({ trade }) => trade).length > CROWD;
  const largest = isCrowded ? DOT_PX.most / 2 : DOT_PX.most;
  ctx.fillStyle = plain;
  ctx.lineWidth = 2 * uPlot.pxRatio;
  for (const { x, trade } of points) {
    if (!trade) continue;
    const [left, top] = [xOf(x), yOf(trade.price)];
    const radius = uPlot.pxRatio * Math.max(DOT_PX.least, largest * Math.sqrt(trade.qty / most));
    ctx.beginPath();
    if (trade.isBroken) {
      const arm = 4 * uPlot.pxRatio;
      for (const slope of [arm, -arm]) {
        ctx.moveTo(left - arm, top - slope);
        ctx.lineTo(left + arm, top + slope);
      }
    } else {
      ctx.arc(left, top, radius, 0, 2 * Math.PI);
      ctx.globalAlpha = isCrowded ? 0.55 : 0.85;
      ctx.fill();
      ctx.globalAlpha = 1;
    }
    ctx.strokeStyle = trade.isBroken ? broken : chosen;
    if (trade.isBroken || trade.ownQty > 0) ctx.stroke();
  }
}

function drawRli({ ctx, box, xOf }: Canvas, plotted: Plotted): void {
  const strip = STRIP_PX * uPlot.pxRatio;
  ctx.fillStyle = colourOf('--special');
  for (const [side, top] of [
    ['sell', box.top],
    ['buy', box.top + box.height - strip],
  ] as const) {
    for (const { from, to } of spansOf(plotted, ({ quote }) => quote?.rli === side || quote?.rli === 'both'))
      ctx.fillRect(xOf(from), top, Math.max(1, xOf(to) - xOf(from)), strip);
  }
}

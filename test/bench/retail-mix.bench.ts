// A million commands of the retail mix on 8,000 symbols (see `retailMix`), beside a million of the plain stream, all
// through `Engine.apply` from an empty engine with the commands ready-made. Spread evenly, nearly every command finds its
// book out of the processor's cache. A real day is skewed toward a few symbols, so both are measured.
import { type Finding, quick, sideBySide } from './measure.ts';
import { fromEmpty, plainStream, rate, retailMix } from './streams.ts';

const TARGET = 0.5;
const SYMBOLS = 8_000;

export default async function retail(): Promise<Finding[]> {
  const count = quick ? 50_000 : 1_000_000;
  const ms = await sideBySide({
    plain: fromEmpty(plainStream(count)),
    even: fromEmpty([...retailMix(count, SYMBOLS)]),
    skewed: fromEmpty([...retailMix(count, SYMBOLS, true)]),
  });
  const finding = (how: string, taken: number): Finding => ({
    work: `A retail mix on 8,000 symbols, ${how}`,
    measured: `mix ${rate(count, taken)}, plain stream ${rate(count, ms.plain)}`,
    result: `${(ms.plain / taken).toFixed(2)} of the plain rate`,
    target: `${TARGET} or better`,
    met: ms.plain / taken >= TARGET,
  });
  return [finding('spread evenly', ms.even), finding('skewed toward busy ones', ms.skewed)];
}

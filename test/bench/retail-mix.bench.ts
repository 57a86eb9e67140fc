// A million commands of the retail mix on 8,000 symbols (see `retailMix`), beside a million of the plain stream, both
// through `Engine.apply` from an empty engine with the commands ready-made.
import { type Finding, quick, sideBySide } from './measure.ts';
import { plainStream, rate, retailMix, run } from './streams.ts';

const TARGET = 0.5;

export default async function retail(): Promise<Finding[]> {
  const count = quick ? 50_000 : 1_000_000;
  const plain = plainStream(count);
  const mix = [...retailMix(count)];
  const ms = await sideBySide({ plain: () => run(plain), mix: () => run(mix) });
  const ratio = ms.plain / ms.mix;
  return [
    {
      work: 'A retail mix on 8,000 symbols',
      measured: `mix ${rate(count, ms.mix)}, plain stream ${rate(count, ms.plain)}`,
      result: `${ratio.toFixed(2)} of the plain rate`,
      target: `${TARGET} or better`,
      met: ratio >= TARGET,
    },
  ];
}

import type { Feature, HostContext } from '../host/feature.ts';

export function simulatorFeature(_context: HostContext) {
  return { methods: {} } satisfies Feature;
}

import type { Feature, HostContext } from '../../host/feature.ts';

export function reportsFeature(_context: HostContext) {
  return { methods: {} } satisfies Feature;
}

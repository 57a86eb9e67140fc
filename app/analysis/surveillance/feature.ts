import type { Feature, HostContext } from '../../host/feature.ts';

export function surveillanceFeature(_context: HostContext) {
  return { methods: {} } satisfies Feature;
}

import type { Feature, HostContext } from '../host/feature.ts';

export function gatewaysFeature(_context: HostContext) {
  return { methods: {} } satisfies Feature;
}

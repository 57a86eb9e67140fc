import type { Feature, HostContext } from '../host/feature.ts';

export function marketFeature(_context: HostContext) {
  return { methods: {} } satisfies Feature;
}

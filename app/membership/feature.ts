import type { Feature, HostContext } from '../host/feature.ts';

export function membershipFeature(_context: HostContext) {
  return { methods: {} } satisfies Feature;
}

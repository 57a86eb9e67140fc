import type { Feature, HostContext } from '../host/feature.ts';

export function investigationFeature(_context: HostContext) {
  return { methods: {} } satisfies Feature;
}

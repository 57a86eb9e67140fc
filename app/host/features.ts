import { investigationFeature } from '../analysis/feature.ts';
import { reportsFeature } from '../analysis/reports/feature.ts';
import { surveillanceFeature } from '../analysis/surveillance/feature.ts';
import { gatewaysFeature } from '../gateways/feature.ts';
import { marketFeature } from '../market/feature.ts';
import { membershipFeature } from '../membership/feature.ts';
import { operatorsFeature } from '../operators/feature.ts';
import { simulatorFeature } from '../simulator/feature.ts';
import type { Feature, HostContext } from './feature.ts';
import { recordsFeature } from './records.ts';
import { systemFeature } from './system.ts';

/** Every part of the console. They start in this order and stop in the reverse. */
export const FEATURES = {
  system: systemFeature,
  operators: operatorsFeature,
  records: recordsFeature,
  market: marketFeature,
  membership: membershipFeature,
  gateways: gatewaysFeature,
  investigation: investigationFeature,
  reports: reportsFeature,
  surveillance: surveillanceFeature,
  simulator: simulatorFeature,
} as const satisfies Record<string, (context: HostContext) => Feature>;

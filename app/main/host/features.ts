import { controlsFeature } from '../../features/controls/feature.ts';
import { feesFeature } from '../../features/fees/feature.ts';
import { gatewaysFeature } from '../../features/gateways/feature.ts';
import { healthFeature } from '../../features/health/feature.ts';
import { investigationFeature } from '../../features/investigation/feature.ts';
import { marketFeature } from '../../features/market/feature.ts';
import { membershipFeature } from '../../features/membership/feature.ts';
import { operatorsFeature } from '../../features/operators/feature.ts';
import { reportsFeature } from '../../features/reports/feature.ts';
import { sealingFeature } from '../../features/sealing/feature.ts';
import { simulatorFeature } from '../../features/simulator/feature.ts';
import { surveillanceFeature } from '../../features/surveillance/feature.ts';
import { systemFeature } from '../../features/system/feature.ts';
import type { Feature, HostContext } from '../../venue/feature.ts';
import { recordsFeature } from '../records/feature.ts';

/** Every part of the console. They start in this order and stop in the reverse. */
export const FEATURES = {
  // First, so that it hears every alarm and stops last.
  health: healthFeature,
  system: systemFeature,
  sealing: sealingFeature,
  operators: operatorsFeature,
  records: recordsFeature,
  market: marketFeature,
  membership: membershipFeature,
  controls: controlsFeature,
  gateways: gatewaysFeature,
  investigation: investigationFeature,
  reports: reportsFeature,
  fees: feesFeature,
  surveillance: surveillanceFeature,
  simulator: simulatorFeature,
} as const satisfies Record<string, (context: HostContext) => Feature>;

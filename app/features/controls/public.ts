// What other features may use of the controls. docs/architecture.md says how a port gives an order its start and end.
export { type Controls, controlChangesSchema, controlsOf } from './controls.ts';
export { HOURS_SOURCE } from './hours/order-times.ts';

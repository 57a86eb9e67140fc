export * from './commands.ts';
export * from './events.ts';
export * from './price.ts';
export * from './rulebooks.ts';
export * from './views.ts';

import { readFileSync } from 'node:fs';
import type { Command } from '../../../../engine/commands.ts';
import { RULEBOOK_NAMES, type RulebookName } from '../../../../engine/rulebooks.ts';
import { packagePath } from '../../../runtime/paths.ts';

export interface Example {
  readonly name: string;
  readonly rulebook: RulebookName;
  readonly commands: readonly Command[];
}

/** The filings' worked examples. */
export function readExamples(): Example[] {
  return RULEBOOK_NAMES.flatMap((name) => JSON.parse(readFileSync(packagePath('examples', `${name}.json`), 'utf8')));
}

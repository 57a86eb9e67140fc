/** What waits on a screen, shown beside its name in the navigation. */
export interface ScreenCount {
  readonly count: number;
  /** What one of them is called: `open alarm`. */
  readonly noun: string;
  readonly isUrgent?: boolean;
}

import { CENT, type Price } from '../../../engine/price.ts';

/** A symbol that the simulator trades. */
export interface Listing {
  readonly symbol: string;
  /** Its share of the activity, against the other listings'. */
  readonly weight: number;
  /** The price that its made-up away quote wanders around. Without one, its quotes come from elsewhere. */
  readonly home?: Price;
}

/** Busiest first, in cents. Each is a word for something made up. */
const HOME_CENTS: Readonly<Record<string, number>> = {
  DEMO: 24_60,
  FAUX: 61_35,
  PHONY: 52,
  BOGUS: 9_84,
  DUMMY: 142_10,
  SHAM: 17_25,
  UNREAL: 38_70,
  ERSATZ: 4_12,
  PSEUDO: 87_55,
  FABLED: 31,
  MIRAGE: 212_40,
  DECOY: 12_08,
  FANCY: 55_90,
  FIGMNT: 2_47,
  YARN: 29_15,
  WHIMSY: 73_80,
  TALE: 6_66,
  MYTHIC: 74,
  FEIGN: 44_05,
  DREAM: 318_25,
  MADEUP: 15_50,
  NOSUCH: 96_30,
  FICTIV: 21_75,
  LEGEND: 486_00,
  RUSE: 18,
  BLUFF: 8_21,
  CHIMRA: 33_45,
  UTOPIA: 127_60,
  PRETND: 49_95,
  STANDN: 3_38,
  PROP: 43,
  GHOST: 66_20,
  FOLKLR: 11_11,
  DAYDRM: 178_85,
  PLACBO: 27_30,
  TOYCO: 1_62,
};

export const LISTINGS: readonly Listing[] = Object.entries(HOME_CENTS).map(([symbol, cents], rank) => ({
  symbol,
  weight: 1 / (rank + 1),
  home: cents * CENT,
}));

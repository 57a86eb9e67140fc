/** A page sends the calls that it makes at one moment together, up to this many. */
export const MAX_CALLS_A_MESSAGE = 16;

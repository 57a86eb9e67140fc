/** Whether the rulebook admits an order whose fields each make sense. */
export function admits(market, order, rmo) {
  const { rules } = market;
  if (order.retail !== undefined) {
    const capacity = order.capacity ?? 'agency';
    if (rmo?.status !== 'approved' || !rules.retailCapacities.includes(capacity)) return false;
    if (capacity === 'principal' && !rmo.principal) return false;
    if (order.tif !== 'ioc' && !(rules.retailMayRest && order.retail === 2)) return false;
    if (order.peg && !rules.retailPegs.includes(order.peg)) return false;
  }
  if (order.rpi && order.peg && !rules.rpiPegs.includes(order.peg)) return false;
  if (order.stepUp > 0 && !rules.stepUp) return false;
  if (order.retailPriority && !rules.retailPriority) return false;
  return admitsLimit(market, order);
}

export function admitsLimit(market, order) {
  const { rules, nbbo } = market;
  const subDollar = (price) => price !== null && price < 10_000;
  const guide = order.limit ?? nbbo[order.side] ?? nbbo.buy ?? nbbo.sell;
  const increment = subDollar(guide) ? 1 : order.rpi ? 10 : market.tick;
  if ([order.limit ?? 0, order.offset, order.discretion].some((amount) => amount % increment !== 0)) return false;
  if (order.rpi && rules.subDollarRpi === 'rejected' && (subDollar(order.limit) || subDollar(nbbo.sell))) return false;
  if (order.postOnly && (subDollar(order.limit) || (order.peg && subDollar(market.pegged(order))))) {
    return rules.subDollarPostOnly === 'takes' || (rules.subDollarPostOnly === 'rpi-only' && order.rpi);
  }
  return true;
}

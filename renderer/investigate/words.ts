/** An order with its member, unless its id already names that, as a FIX order's does. */
export function orderOfMember(id: string | null | undefined, member: string | null | undefined): string {
  return id && member && !id.startsWith(`${member}:`) ? `${id} (${member})` : (id ?? '');
}

// The tests' own FIX, written apart from the product's so that a fault cannot cancel itself out.
export const SOH = '\x01';

export function fixLength(bytes: Buffer) {
  const opening = /^8=FIX\.4\.2.9=(\d+)./.exec(bytes.toString('latin1', 0, 24));
  return opening && !/\d$/.test(opening[0]) ? opening[0].length + Number(opening[1]) + 7 : 0;
}

export function checksumOf(text: string) {
  return String(Buffer.from(text, 'latin1').reduce((sum, byte) => sum + byte, 0) % 256).padStart(3, '0');
}

/** Adds BodyLength and CheckSum, unless the message brings its own, right or wrong. A character is a byte. */
export function complete(message: string) {
  const fields = message.split(SOH).filter(Boolean);
  const trailer = fields.at(-1).startsWith('10=') ? fields.pop() : undefined;
  if (!fields.some((field) => field.startsWith('9='))) {
    fields.splice(1, 0, `9=${fields.slice(1).join(SOH).length + 1}`);
  }
  const text = fields.join(SOH) + SOH;
  return `${text}${trailer ?? `10=${checksumOf(text)}`}${SOH}`;
}

export function timestamp(epochMs: number) {
  return new Date(epochMs).toISOString().replaceAll('-', '').replace('T', '-').slice(0, 17);
}

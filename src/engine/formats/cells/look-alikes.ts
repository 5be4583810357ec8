// Codes that can be read as numbers, and would so lose what tells them apart.

/** Such as 12E3, with neither a point nor a sign. */
export const BARE_EXPONENT = /^\d+e\d+$/i;

/** Programs write one digit before the E, and no power that is beyond a double. */
export function isExponentCode(text: string): boolean {
  return BARE_EXPONENT.test(text) && (!/^[1-9]e/i.test(text) || Number(text) === Infinity);
}

const OCTET = String.raw`(?:25[0-5]|2[0-4]\d|1\d\d|[1-9]?\d)`;

export const LOOK_ALIKES = {
  /** 192.168.100.200 is also a number whose thousands are parted by points. */
  address: new RegExp(String.raw`^${OCTET}(?:\.${OCTET}){3}$`),
  exponent: /^\d+(?:e\d+)?$/i,
} as const;

export const EXPONENT_NOTE = 'exponent codes';
/** Such as RM101, which may be a room as well as a price. */
export const LETTERED_NOTE = 'lettered ';

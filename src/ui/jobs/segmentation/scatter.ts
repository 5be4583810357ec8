import { colorOf, GREY } from '../../charts/chart.ts';

/** Maps values to pixels. */
export type Scale = (value: number) => number;

export interface Dots {
  readonly xs: Float64Array;
  readonly ys: Float64Array;
  /** Each dot's cluster; without these, all are grey. */
  readonly groups?: ArrayLike<number>;
}

const OPACITY = 0.5;

function channels(color: string): number[] {
  return [1, 3, 5].map((at) => parseInt(color.slice(at, at + 2), 16));
}

/** Writes pixels directly, which takes milliseconds for 100,000 dots where shapes would take a second. */
export function paintDots(
  { xs, ys, groups }: Dots,
  x: Scale,
  y: Scale,
  width: number,
  height: number,
): string {
  const ratio = Math.min(2, devicePixelRatio);
  const image = new ImageData(Math.ceil(width * ratio), Math.ceil(height * ratio));
  const { data } = image;
  const size = Math.round((xs.length > 20_000 ? 2 : 3) * ratio);
  const palette = Array.from({ length: 8 }, (_, group) => channels(groups ? colorOf(group) : GREY));
  for (let i = 0; i < xs.length; i++) {
    const color = palette[groups?.[i] ?? 0];
    const left = Math.round(x(xs[i]) * ratio - size / 2);
    const top = Math.round(y(ys[i]) * ratio - size / 2);
    for (let row = top; row < top + size; row++) {
      for (let at = 4 * (row * image.width + left), end = at + 4 * size; at < end; at += 4) {
        data[at] = color[0];
        data[at + 1] = color[1];
        data[at + 2] = color[2];
        data[at + 3] += (255 - data[at + 3]) * OPACITY;
      }
    }
  }
  const canvas = Object.assign(document.createElement('canvas'), {
    width: image.width,
    height: image.height,
  });
  canvas.getContext('2d', { willReadFrequently: true })?.putImageData(image, 0, 0);
  return canvas.toDataURL();
}

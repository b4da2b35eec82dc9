/** `12,345`. */
export const formatCount = (count: number): string => String(count).replace(/\B(?=(?:\d{3})+$)/g, ",");

export function formatBytes(bytes: number): string {
  if (bytes < 1000) return `${bytes} B`;
  const power = Math.min(Math.floor(Math.log10(bytes * 1.0005) / 3), 4);
  const scaled = bytes / 1000 ** power;
  return `${scaled.toFixed(scaled < 99.95 ? 1 : 0)} ${" kMGT"[power]}B`;
}

/** In percent. */
export const changeOf = (before: number, after: number): number =>
  before === 0 ? 0 : (100 * (after - before)) / before;

/** `-41%`. A change that is slight still shows, and only what is gone reaches 100%. */
export function formatChange(percent: number): string {
  if (percent === 0) return "0%";
  const size = Math.abs(percent);
  const shown = size < 1 ? Number(size.toPrecision(1)) : size > 99 && size < 100 ? 99 : Math.round(size);
  return `${percent < 0 ? "-" : "+"}${shown}%`;
}

/** An average count: `4.5`, or `1,234` where a fraction would say nothing. */
export const formatMean = (mean: number): string =>
  mean < 100 ? String(Number(mean.toFixed(1))) : formatCount(Math.round(mean));

export const UNIT = "cm";
export const format = (value) => value.toFixed(1);

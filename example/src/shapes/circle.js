export const area = (radius) => Math.PI * radius ** 2;
export const circumference = (radius) => 2 * Math.PI * radius;

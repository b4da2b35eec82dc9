export const metre = 1;
export const mile = 1609;

/** It takes only the options that every transform takes. */
export const options = {};

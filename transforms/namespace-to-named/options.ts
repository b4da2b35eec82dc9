import { keepPrefix, skip } from "../../src/sdk/index.js";

export const options = {
  keepPrefix,
  skip,
};

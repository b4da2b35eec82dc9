export function tidy(text) {
  return text.trim();
}

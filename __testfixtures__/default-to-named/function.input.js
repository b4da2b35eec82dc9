export default function tidy(text) {
  return text.trim();
}

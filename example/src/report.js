export function title() {
  return "Shapes";
}

// `this` is the namespace that the function is called on, so main.js must keep it.
export function heading() {
  return `# ${this.title()}`;
}

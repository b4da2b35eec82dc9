export const reasons = {
  "no-reading": {
    message: "{problem}, and nothing else there is plainly what `{name}` means{candidates}",
    wayOut: "Import the export that is meant, or add it to the module",
  },
  "several-readings": {
    message: "{problem}, and `{name}` could mean {readings}",
    wayOut: "Import the one that is meant",
  },
  "unknown-member": {
    message: "Node cannot import `{member}` by name from {specifier}, whose members are built at run time",
    wayOut: "Read it from the default import; for a package, --trust {package} or --load {package} does that",
  },
  "needs-variable": {
    message: "{problem}; it means {readings}, which cannot be written where `{name}` is used",
    wayOut: "Import the object, and take the member from it by hand",
  },
  "error-caught": {
    message:
      "{problem}; it means {readings}, but a `catch` takes the error today, and a repair would run code that never ran",
    wayOut: "Repair it by hand if that code is meant to run",
  },
  "may-change": {
    message: "{problem}; it means {readings}, and a copy of that may be stale or not yet set",
    wayOut: "Import the object, and read the member where it is needed",
  },
  "reads-this": {
    message: "{problem}; it means {readings}, and a copy of that would lose its `this`",
    wayOut: "Export the object, or a function that calls the member on it",
  },
};

export type RepairReason = keyof typeof reasons;

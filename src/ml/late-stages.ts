// The stages that no job needs. They load on first use.
export {};

export const EXIT = { internalFault: 1, badInput: 2, missedTarget: 3 } as const;

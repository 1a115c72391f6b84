export const instrumentFields = {};

export const instrumentRules = [];

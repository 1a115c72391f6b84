export const creFields = {};

export const creRules = [];

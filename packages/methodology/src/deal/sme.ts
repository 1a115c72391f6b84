export const smeFields = {};

export const smeRules = [];

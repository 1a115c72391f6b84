// The kernel: the engine's definition in `src`, restated in AssemblyScript for two scenarios at a time.
import {
  cureReinvestmentTest,
  payDeferredInterest,
  payEquity,
  payIncentiveFee,
  payInterest,
  payPayables,
  payPrincipal,
  payScheduledPrincipal,
  reinvest as reinvestCash,
} from "./actions";
import { cure as cureTests } from "./cure";
import { deal } from "./terms";

export { run } from "./machine";

export function dealAt(): usize {
  return changetype<usize>(deal());
}

// The function for each kind of step. The package does not compile unless every `StepKind` is exported here.
export const fees: u32 = payPayables.index;
export const hedges: u32 = payPayables.index;
export const liquidityFacility: u32 = payPayables.index;
export const reserve: u32 = payPayables.index;
export const interest: u32 = payInterest.index;
export const deferredInterest: u32 = payDeferredInterest.index;
export const scheduledPrincipal: u32 = payScheduledPrincipal.index;
export const principal: u32 = payPrincipal.index;
export const cure: u32 = cureTests.index;
export const reinvestmentCure: u32 = cureReinvestmentTest.index;
export const reinvest: u32 = reinvestCash.index;
export const incentiveFee: u32 = payIncentiveFee.index;
export const equity: u32 = payEquity.index;

// It is only compiled: the package's types must accept what is right, and refuse what is not.

import init, { type Report, run, type Step, Stepper } from "semnet";

await init();
const report: Report = run("(p a) (ask (p ?x))", { steps: 100 });
export const answers: string[][] | undefined = report.results[0].answers;
export const step: Step = new Stepper("(p a)", "(p ?x)").step(1, "proof");

// @ts-expect-error A text is a string.
run(1);
// @ts-expect-error There is no such view.
new Stepper("").step(1, "side");
// @ts-expect-error A status is one of four words.
export const isMaybe = report.results[0].status === "maybe";

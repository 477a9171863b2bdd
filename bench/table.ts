// Prints figures as the manual's tables have them.

export const grouped = (count: number): string => Math.round(count).toLocaleString("en");
export const milliseconds = (time: number): string => `${grouped(time)} ms`;
export const megabytes = (bytes: number): string => `${grouped(bytes / 1e6)} MB`;
export const times = (ratio: number): string => `${ratio.toFixed(1)}×`;

/** Starts a Markdown table, and gives the function that prints a row. */
export function table(title: string, ...headings: string[]): (...cells: string[]) => void {
  const row = (...cells: string[]): void => console.log(`| ${cells.join(" | ")} |`);
  console.log(`\n${title}\n`);
  row(...headings);
  console.log(`|${"---|".repeat(headings.length)}`);
  return row;
}

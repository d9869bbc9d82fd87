// A CFL limit for people to read. It stands apart so that printing one does not load the analysis.

export const limitText = (cfl: number): string => (cfl > 0 ? cfl.toFixed(5) : "0 (unstable)");

// What the launcher that started this process says about it, in the environment.

interface Launch {
  readonly rank: number;
  /** Whether the launcher started other processes beside this one. */
  readonly several: boolean;
  /** The variable that shows it, such as PMI_SIZE=4. */
  readonly evidence: string;
}

/**
 * Each launcher's variables for the rank and, if it has one, the size. The first that is set counts: `mpirun` in a Slurm
 * job starts its daemons with `srun`, whose variables then describe those. SLURM_NTASKS is of no use, since a batch
 * script's one shell has it too.
 */
const LAUNCHERS: readonly (readonly [rank: string, size?: string])[] = [
  ["OMPI_COMM_WORLD_RANK", "OMPI_COMM_WORLD_SIZE"],
  ["MV2_COMM_WORLD_RANK", "MV2_COMM_WORLD_SIZE"],
  ["PMI_RANK", "PMI_SIZE"],
  ["SLURM_PROCID", "SLURM_STEP_NUM_TASKS"],
  ["PMIX_RANK"],
  ["PMI_RANK"],
];

/** To be asked before MPI starts, which may set some of these variables itself. */
export function launchOf(env: NodeJS.ProcessEnv = process.env): Launch | undefined {
  // What is typed into the shell of `srun --pty` or `salloc` runs once, however many tasks the step has.
  const isShell = (rank: string): boolean => rank === "SLURM_PROCID" && env.SLURM_PTY_PORT !== undefined;
  const names = LAUNCHERS.find(([rank, size = rank]) => env[rank] && env[size] && !isShell(rank));
  if (!names) return undefined;
  const [rank, size] = names;
  const several = size ? Number(env[size]) > 1 : Number(env[rank]) > 0;
  return { rank: Number(env[rank]), several, evidence: `${size ?? rank}=${env[size ?? rank]}` };
}

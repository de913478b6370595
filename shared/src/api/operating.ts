import * as z from "zod/mini";

/** Anything but `ready` comes with status 503. */
export const Readiness = z.object({ status: z.enum(["ready", "stopping", "no_database"]) });
export type Readiness = z.infer<typeof Readiness>;

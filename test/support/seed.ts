import fc from "fast-check";

// Properties are seeded so that a failure repeats. FC_SEED explores other cases.
fc.configureGlobal({ seed: Number(process.env.FC_SEED ?? 64) });

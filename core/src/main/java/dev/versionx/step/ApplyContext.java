package dev.versionx.step;

import dev.versionx.host.Context;
import dev.versionx.plan.Plan;
import dev.versionx.state.StateStore;
import java.nio.file.Path;

/** The plan that a task belongs to, and where it runs. */
public record ApplyContext(Context context, StateStore state, Path root, Plan plan) {}

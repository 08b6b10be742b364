package dev.versionx.task;

import dev.versionx.host.Context;
import dev.versionx.plan.Plan;
import dev.versionx.state.State;
import java.nio.file.Path;

/** The plan that a task belongs to, and where it runs. */
public record Scene(Context context, State state, Path root, Plan plan) {}

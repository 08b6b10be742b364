package dev.versionx.host;

import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.text.Durations;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/**
 * Everything that a request would otherwise take from the process. One JVM serves many directories and environments at
 * once, so the engine reads none of these from {@code System}.
 *
 * @param answered for each HTTP request, whether it has been answered. Absent unless {@link #askingOnce}.
 */
public record Context(
        Path cwd,
        Map<String, String> env,
        Clock clock,
        Origin origin,
        Progress progress,
        Cancellation cancellation,
        boolean offline,
        int jobs,
        @Nullable Map<String, AtomicBoolean> answered) {

    public Context {
        if (!cwd.isAbsolute()) {
            throw new IllegalArgumentException("The working directory must be absolute: " + cwd);
        }
        env = Map.copyOf(env);
    }

    public static Context of(Path cwd, Map<String, String> env, Clock clock) {
        int jobs = Math.min(8, Runtime.getRuntime().availableProcessors());
        return new Context(cwd, env, clock, Origin.SDK, Progress.NONE, new Cancellation(), false, jobs, null);
    }

    /** A variable of the environment. An empty one counts as unset. One of ours may have rtx's name instead. */
    public Optional<String> variable(String name) {
        // rtx's config directory holds a file of another format, which is read as well as ours.
        return Optional.ofNullable(env.get(name))
                .filter(value -> !value.isEmpty())
                .or(() -> name.startsWith("VERSIONX_") && !name.equals("VERSIONX_CONFIG_DIR")
                        ? variable("RTX_" + name.substring("VERSIONX_".length()))
                        : Optional.empty());
    }

    /** A variable that holds a length of time. */
    public Optional<Duration> duration(String name) {
        try {
            return variable(name).map(Durations::parse);
        } catch (IllegalArgumentException e) {
            throw new VersionxException(ErrorCode.CONFIG_INVALID, name + ": " + e.getMessage(), null, e);
        }
    }

    public DataDirectories directories() {
        return new DataDirectories(this);
    }

    public Context withCwd(Path cwd) {
        return new Context(cwd, env, clock, origin, progress, cancellation, offline, jobs, answered);
    }

    public Context withEnv(Map<String, String> env) {
        return new Context(cwd, env, clock, origin, progress, cancellation, offline, jobs, answered);
    }

    public Context withClock(Clock clock) {
        return new Context(cwd, env, clock, origin, progress, cancellation, offline, jobs, answered);
    }

    public Context withOrigin(Origin origin) {
        return new Context(cwd, env, clock, origin, progress, cancellation, offline, jobs, answered);
    }

    public Context withProgress(Progress progress) {
        return new Context(cwd, env, clock, origin, progress, cancellation, offline, jobs, answered);
    }

    public Context withCancellation(Cancellation cancellation) {
        return new Context(cwd, env, clock, origin, progress, cancellation, offline, jobs, answered);
    }

    public Context withOffline(boolean offline) {
        return new Context(cwd, env, clock, origin, progress, cancellation, offline, jobs, answered);
    }

    public Context withJobs(int jobs) {
        return new Context(cwd, env, clock, origin, progress, cancellation, offline, jobs, answered);
    }

    /** For one piece of work in many workspaces, which puts each question to a registry or vendor once. */
    public Context askingOnce() {
        return new Context(cwd, env, clock, origin, progress, cancellation, offline, jobs, new ConcurrentHashMap<>());
    }

    /** Leaves out the environment, which holds secrets. */
    @Override
    public String toString() {
        return "Context[" + cwd + ", " + origin + "]";
    }
}

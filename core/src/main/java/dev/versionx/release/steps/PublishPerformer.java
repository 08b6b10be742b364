package dev.versionx.release.steps;

import dev.versionx.ecosystem.Releasable;
import dev.versionx.ecosystem.Scratch;
import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.host.Command;
import dev.versionx.host.Context;
import dev.versionx.http.Http;
import dev.versionx.plan.ReleaseTask;
import dev.versionx.release.history.Readiness;
import dev.versionx.release.history.Repo;
import dev.versionx.state.Notes;
import dev.versionx.task.Performer;
import dev.versionx.task.Scene;
import dev.versionx.task.Work;
import dev.versionx.text.TextFile;
import dev.versionx.text.Untrusted;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** Has a project's own package manager publish a package. */
public final class PublishPerformer implements Performer<ReleaseTask.Publish> {
    @Override
    public Work prepare(ReleaseTask.Publish step, Scene scene, Map<String, TextFile> planned) {
        List<ReleaseTask.Publish> all = scene.plan().steps(ReleaseTask.Publish.class);
        if (scene.context().offline()) {
            throw new VersionxException(
                    ErrorCode.NETWORK,
                    "The plan publishes, which cannot be done offline",
                    "Apply it without --offline.");
        } else if (all.get(0).equals(step)) {
            Readiness.requireClean(new Repo(scene.context(), scene.root()));
            all.stream()
                    .collect(Collectors.groupingBy(ReleaseTask.Publish::project))
                    .forEach((project, steps) -> {
                        Outlet outlet = Outlet.open(scene, project, planned);
                        steps.forEach(outlet::find);
                    });
        }
        return notes -> publish(step, scene, notes);
    }

    private static void publish(ReleaseTask.Publish step, Scene scene, Notes notes) {
        Context context = scene.context();
        Outlet outlet = Outlet.open(scene, step.project(), Map.of());
        Releasable released = outlet.find(step);
        String what = Untrusted.line(step.name() + " " + step.version(), 300);
        if (outlet.has(new Http(), released, step.version())) {
            context.progress().report("The registry already has " + what);
            return;
        }
        context.progress().report("Publishing " + what + " with " + step.manager());
        try (Scratch scratch = Scratch.create(context, scene.root())) {
            List<Command> commands = outlet.commands(scratch, released, step);
            notes.put(step.label(), "started");
            for (Command command : commands) {
                Command.Result result = command.timeout(Duration.ofMinutes(60)).run();
                if (!result.succeeded()) {
                    throw new VersionxException(
                            ErrorCode.TOOL_FAILED,
                            command.program().getFileName() + " could not publish " + what + ":\n"
                                    + Untrusted.block(lastLines(result.stdout()) + "\n" + lastLines(result.stderr())),
                            "Mend what it reports, and apply the plan again.");
                }
            }
        }
    }

    /** A build says what went wrong at its end. npm's list of the tarball's files and its log's path say nothing of it. */
    private static String lastLines(String output) {
        String said = output.replaceAll("(?m)^npm (notice\\b|(error|ERR!) A complete log).*\\n?", "");
        return said.substring(Math.max(0, said.length() - 1900));
    }

    @Override
    public boolean mayHaveHappened(ReleaseTask.Publish step, Scene scene, Notes notes) {
        if (notes.get(step.label()).isEmpty()) {
            return false;
        }
        try {
            Outlet outlet = Outlet.open(scene, step.project(), Map.of());
            return outlet.has(new Http(), outlet.find(step), step.version());
        } catch (VersionxException e) {
            return true;
        }
    }
}

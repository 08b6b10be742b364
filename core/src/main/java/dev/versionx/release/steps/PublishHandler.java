package dev.versionx.release.steps;

import dev.versionx.ecosystem.ReleasablePackage;
import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.files.ScratchCopy;
import dev.versionx.git.GitRepository;
import dev.versionx.git.RepositoryChecks;
import dev.versionx.host.Command;
import dev.versionx.host.Context;
import dev.versionx.http.Http;
import dev.versionx.plan.ReleaseTask;
import dev.versionx.state.JournalNotes;
import dev.versionx.step.ApplyContext;
import dev.versionx.step.PreparedTask;
import dev.versionx.step.TaskHandler;
import dev.versionx.text.TextFile;
import dev.versionx.text.UntrustedText;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** Has a project's own package manager publish a package. */
public final class PublishHandler implements TaskHandler<ReleaseTask.Publish> {
    @Override
    public PreparedTask prepare(ReleaseTask.Publish step, ApplyContext applyContext, Map<String, TextFile> planned) {
        List<ReleaseTask.Publish> all = applyContext.plan().steps(ReleaseTask.Publish.class);
        if (applyContext.context().offline()) {
            throw new VersionxException(
                    ErrorCode.NETWORK,
                    "The plan publishes, which cannot be done offline",
                    "Apply it without --offline.");
        } else if (all.get(0).equals(step)) {
            RepositoryChecks.requireClean(new GitRepository(applyContext.context(), applyContext.root()));
            all.stream()
                    .collect(Collectors.groupingBy(ReleaseTask.Publish::project))
                    .forEach((project, steps) -> {
                        PublishableProject outlet = PublishableProject.open(applyContext, project, planned);
                        steps.forEach(outlet::find);
                    });
        }
        return notes -> publish(step, applyContext, notes);
    }

    private static void publish(ReleaseTask.Publish step, ApplyContext applyContext, JournalNotes notes) {
        Context context = applyContext.context();
        PublishableProject outlet = PublishableProject.open(applyContext, step.project(), Map.of());
        ReleasablePackage released = outlet.find(step);
        String what = UntrustedText.line(step.name() + " " + step.version(), 300);
        if (outlet.has(new Http(), released, step.version())) {
            context.progress().report("The registry already has " + what);
            return;
        }
        context.progress().report("Publishing " + what + " with " + step.manager());
        try (ScratchCopy scratch = ScratchCopy.create(context, applyContext.root())) {
            List<Command> commands = outlet.commands(scratch, released, step);
            notes.put(step.label(), "started");
            for (Command command : commands) {
                Command.Result result = command.timeout(Duration.ofMinutes(60)).run();
                if (!result.succeeded()) {
                    throw new VersionxException(
                            ErrorCode.TOOL_FAILED,
                            command.program().getFileName() + " could not publish " + what + ":\n"
                                    + UntrustedText.block(
                                            lastLines(result.stdout()) + "\n" + lastLines(result.stderr())),
                            "Fix what it reports, and apply the plan again.");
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
    public boolean mayHaveHappened(ReleaseTask.Publish step, ApplyContext applyContext, JournalNotes notes) {
        if (notes.get(step.label()).isEmpty()) {
            return false;
        }
        try {
            PublishableProject outlet = PublishableProject.open(applyContext, step.project(), Map.of());
            return outlet.has(new Http(), outlet.find(step), step.version());
        } catch (VersionxException e) {
            return true;
        }
    }
}

package dev.versionx.policy;

import dev.versionx.ecosystem.Ecosystem;
import dev.versionx.files.FileSnapshot;
import dev.versionx.host.Context;
import dev.versionx.plan.Kind;
import dev.versionx.registry.Dependency;
import dev.versionx.state.FileChange;
import dev.versionx.state.Run;
import dev.versionx.state.StateStore;
import dev.versionx.text.TextFile;
import dev.versionx.text.Wording;
import dev.versionx.workspace.OpenProject;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** What recent runs took out of the manifests, so that a removal and an addition are no way around a limit on moves. */
record RemovedDependencies(Context context, StateStore state, Path root) {
    private static final Duration REMEMBERED = Duration.ofDays(30);

    /** The declaration that this member had of the package, before the last run that removed it. */
    Optional<Dependency> before(OpenProject open, Dependency added) {
        Instant since = context.clock().instant().minus(REMEMBERED);
        for (Run run : state.runs().of(root, Integer.MAX_VALUE)) {
            if (!run.startedAt().isAfter(since) || !mayHaveRemoved(run)) {
                continue;
            }
            List<FileChange> journal = state.runs().journal(run);
            if (journal.stream().anyMatch(change -> removes(change, open.ecosystem(), added))) {
                return new FileSnapshot(root)
                        .attempt(() -> open.with(textsBefore(journal)))
                        .flatMap(earlier -> earlier.project().members().stream()
                                .flatMap(member -> member.dependencies().stream())
                                .filter(old -> old.member().equals(added.member())
                                        && isSame(open.ecosystem(), old.packageName(), added.packageName()))
                                .findFirst());
            }
        }
        return Optional.empty();
    }

    /** An undo of an addition only restores the time before the package came. */
    private static boolean mayHaveRemoved(Run run) {
        return (run.status() == Run.Status.APPLIED || run.status() == Run.Status.PARTIAL)
                && !run.kind().equals(Wording.id(Kind.UNDO));
    }

    private static boolean removes(FileChange change, Ecosystem ecosystem, Dependency added) {
        return change.path().equals(added.site().manifest())
                && lists(change.before(), ecosystem, added)
                && !lists(change.after(), ecosystem, added);
    }

    private static boolean lists(Optional<byte[]> manifest, Ecosystem ecosystem, Dependency added) {
        return manifest.map(bytes -> TextFile.decode(added.site().manifest(), bytes)).stream()
                .flatMap(file -> ecosystem.dependencyEditor().stream().flatMap(editor -> editor.entries(file).stream()))
                // An npm alias has its package's name in the requirement.
                .anyMatch(entry -> isSame(ecosystem, entry.packageName(), added.packageName())
                        || entry.requirement().startsWith("npm:" + added.packageName() + "@"));
    }

    private static Map<String, TextFile> textsBefore(List<FileChange> journal) {
        Map<String, TextFile> texts = new HashMap<>();
        journal.forEach(change ->
                change.before().ifPresent(bytes -> texts.put(change.path(), TextFile.decode(change.path(), bytes))));
        return texts;
    }

    private static boolean isSame(Ecosystem ecosystem, String one, String other) {
        return ecosystem.canonicalName(one).equals(ecosystem.canonicalName(other));
    }
}

package dev.versionx.workspace;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import dev.versionx.ecosystem.WorkspacePackage;
import dev.versionx.error.Problem;
import dev.versionx.error.VersionxException;
import dev.versionx.files.FileSnapshot;
import dev.versionx.git.Git;
import dev.versionx.host.Context;
import dev.versionx.json.OmitEmpty;
import dev.versionx.state.Run;
import dev.versionx.state.StateStore;
import dev.versionx.text.UntrustedText;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The workspace's packages and the edges between them, found with no network. */
public record Status(
        String workspace,
        @Nullable String branch,
        @Nullable String head,
        boolean trusted,
        List<Node> packages,
        @OmitEmpty List<Pinned> runtimes,

        @JsonPropertyDescription("Manifests that cannot be read. Updates stop until they are fixed.")
        List<Problem> problems,

        @JsonPropertyDescription("Settings that need versionx trust.") @OmitEmpty
        List<String> untrusted,

        @OmitEmpty List<Workspace.Skipped> skipped,
        @Nullable Run lastRun,

        @JsonPropertyDescription("Kinds of manifest that Versionx cannot read, and so never checks.") @OmitEmpty
        List<Unread> unread) {

    public Status(
            String workspace,
            @Nullable String branch,
            @Nullable String head,
            boolean trusted,
            List<Node> packages,
            List<Pinned> runtimes,
            List<Problem> problems,
            List<String> untrusted,
            List<Workspace.Skipped> skipped,
            @Nullable Run lastRun) {
        this(workspace, branch, head, trusted, packages, runtimes, problems, untrusted, skipped, lastRun, List.of());
    }

    public record Node(
            String name,
            @Nullable String version,
            String ecosystem,
            String manager,
            String manifest,
            List<String> lockfiles,

            @JsonPropertyDescription("How many it has from registries.")
            int dependencies,

            @JsonPropertyDescription("The packages here that it uses.")
            List<String> dependsOn,

            @JsonPropertyDescription("Its git and other dependencies that no registry versions.") @OmitEmpty
            List<String> leftAlone) {}

    /** A pinned runtime. {@code version} is absent where nothing installed or locked says which it is. */
    public record Pinned(
            String tool, String requested, @Nullable String version, boolean installed, String source) {}

    private record Placed(OpenProject open, WorkspacePackage member) {}

    public static Status of(Context context, Workspace workspace, StateStore state) {
        Path root = workspace.root();
        Trust trust = new Trust(context, state, root);
        List<Placed> members = workspace.projects().stream()
                .flatMap(open -> open.project().members().stream().map(member -> new Placed(open, member)))
                .filter(placed -> workspace.counts(placed.member().manifest()))
                .sorted(Comparator.comparing((Placed placed) -> placed.member().directory())
                        .thenComparing(placed -> placed.member().manifest()))
                .toList();
        Map<String, List<Placed>> byDirectory = members.stream()
                .collect(Collectors.groupingBy(placed -> placed.member().directory()));
        // A fault in the settings should not hide the packages either.
        FileSnapshot checks = new FileSnapshot(root);
        byDirectory.keySet().stream().sorted().forEach(directory -> checks.attempt(() -> workspace.config(directory)));
        List<String> untrusted = workspace.projects().stream()
                .flatMap(open -> checks.attempt(() -> trust.untrusted(List.of(open))).orElse(List.of()).stream())
                .map(setting -> UntrustedText.line(setting.toString(), 200))
                .distinct()
                .toList();
        return new Status(
                root.toString(),
                Git.branch(context, root).map(Status::bounded).orElse(null),
                Git.commit(context, root).orElse(null),
                trust.isTrusted(),
                members.stream().map(placed -> node(placed, byDirectory)).toList(),
                List.of(),
                Stream.concat(workspace.problems().stream(), checks.problems().stream())
                        .map(VersionxException::problem)
                        .distinct()
                        .toList(),
                untrusted,
                workspace.skipped(),
                state.exists() ? state.runs().of(root, 1).stream().findFirst().orElse(null) : null,
                workspace.unread());
    }

    /** With the runtimes, and what is wrong with their pins. */
    public Status with(List<Pinned> pinned, List<Problem> moreProblems, List<String> moreUntrusted) {
        return new Status(
                workspace,
                branch,
                head,
                trusted,
                packages,
                pinned,
                Stream.concat(problems.stream(), moreProblems.stream())
                        .distinct()
                        .toList(),
                Stream.concat(untrusted.stream(), moreUntrusted.stream())
                        .distinct()
                        .toList(),
                skipped,
                lastRun,
                unread);
    }

    private static Node node(Placed placed, Map<String, List<Placed>> byDirectory) {
        WorkspacePackage member = placed.member();
        // A directory may hold packages of several ecosystems, and an edge means that of its own if there is one.
        List<String> dependsOn = member.localPaths().stream()
                .flatMap(directory -> byDirectory.getOrDefault(directory, List.of()).stream()
                        .filter(other -> other.open().ecosystem().definesPackages()
                                && !other.member().manifest().equals(member.manifest()))
                        .min(Comparator.comparing(other ->
                                !other.open().ecosystem().equals(placed.open().ecosystem())))
                        .stream())
                .map(other -> bounded(other.member().name()))
                .distinct()
                .sorted()
                .toList();
        return new Node(
                bounded(member.name()),
                member.version() == null ? null : bounded(member.version()),
                placed.open().ecosystem().id(),
                placed.open().project().manager(),
                member.manifest(),
                placed.open().project().lockfiles(),
                member.dependencies().size(),
                dependsOn,
                member.leftAlone().stream().map(Status::bounded).toList());
    }

    private static String bounded(String text) {
        return UntrustedText.line(text, 214);
    }
}

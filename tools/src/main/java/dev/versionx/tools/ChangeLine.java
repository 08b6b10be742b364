package dev.versionx.tools;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import dev.versionx.plan.Bump;
import dev.versionx.plan.FleetStep;
import dev.versionx.plan.HeldBack;
import dev.versionx.plan.MoveRuntime;
import dev.versionx.plan.PatchManifest;
import dev.versionx.plan.Plan;
import dev.versionx.plan.PluginStep;
import dev.versionx.plan.ReleaseEdit;
import dev.versionx.plan.ReleaseTask;
import dev.versionx.plan.RuntimeStep;
import dev.versionx.plan.SetWaiver;
import dev.versionx.plan.ShellStep;
import dev.versionx.plan.Step;
import dev.versionx.policy.Scope;
import dev.versionx.text.UntrustedText;
import dev.versionx.text.Wording;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One line of what a plan does, taken from a step's typed fields. */
record ChangeLine(
        Type type,
        String file,
        @Nullable String name,
        @Nullable String from,
        @Nullable String to,
        @Nullable Bump bump,
        @Nullable String detail,
        @Nullable String link,
        HeldBack.@Nullable Reason reason,

        @JsonPropertyDescription("The requirement changes, and the version in use does not.") @Nullable
        Boolean rangeOnly) {

    ChangeLine(
            Type type,
            String file,
            @Nullable String name,
            @Nullable String from,
            @Nullable String to,
            @Nullable Bump bump,
            @Nullable String detail,
            @Nullable String link) {
        this(type, file, name, from, to, bump, detail, link, null, null);
    }

    enum Type {
        DEPENDENCY,
        /** A lockfile or a versionx.toml that is created, patched or deleted. */
        FILE,
        LOCKED,
        SETTING,
        WAIVER,
        HUNK,
        VERSION,
        /** A commit or a tag. Its file is the ref. */
        GIT,
        PUSH,
        PUBLISH,
        INSTALL,
        /** A runtime that is installed or removed. */
        RUNTIME,
        PLUGIN,
        HELD_BACK
    }

    static List<ChangeLine> of(Plan plan, boolean hunks) {
        return Stream.concat(
                        plan.steps().stream().flatMap(step -> of(step, hunks)),
                        plan.heldBack().stream().map(ChangeLine::of))
                .toList();
    }

    boolean isPermanent() {
        return type == Type.INSTALL
                || type == Type.PUSH
                || type == Type.PUBLISH
                || (type == Type.RUNTIME && to == null);
    }

    ChangeLine withDetail(String other) {
        return new ChangeLine(type, file, name, from, to, bump, other, link, reason, rangeOnly);
    }

    boolean keepsVersion() {
        return Boolean.TRUE.equals(rangeOnly);
    }

    static ChangeLine of(HeldBack held) {
        return new ChangeLine(
                Type.HELD_BACK,
                UntrustedText.line(held.manifest(), 300),
                line(held.name()),
                line(held.kept()),
                line(held.available()),
                null,
                Wording.id(held.reason()) + ": " + UntrustedText.line(held.detail(), 800),
                null,
                held.reason(),
                null);
    }

    static Stream<ChangeLine> of(Step step, boolean hunks) {
        if (step instanceof FleetStep across) {
            return FleetChangeLines.of(across, hunks);
        } else if (step instanceof MoveRuntime move) {
            return patched(
                    move.path(),
                    Step.Action.MODIFY,
                    move.changes().stream()
                            .map(site -> bounded(
                                    Type.SETTING,
                                    move.path(),
                                    move.tool(),
                                    site.from(),
                                    site.to(),
                                    null,
                                    "line " + site.line(),
                                    null)),
                    "");
        } else if (step instanceof PluginStep plugin) {
            return Stream.of(RuntimeChangeLines.of(plugin));
        } else if (step instanceof RuntimeStep runtime) {
            return RuntimeChangeLines.of(runtime, hunks);
        }
        if (step instanceof Step.SetDependency set) {
            Step.Move move = set.move();
            String detail = Stream.of(
                            "dependencies".equals(set.section()) ? null : set.section(),
                            move == null || move.packages().isEmpty() ? null : String.join(", ", move.packages()),
                            move == null || move.group() == null ? null : "group " + move.group())
                    .filter(Objects::nonNull)
                    .collect(Collectors.joining("; "));
            return Stream.of(new ChangeLine(
                    Type.DEPENDENCY,
                    UntrustedText.line(set.manifest(), 300),
                    line(set.name()),
                    line(set.from()),
                    line(set.to()),
                    move == null ? null : move.bump(),
                    detail.isEmpty() ? null : line(detail),
                    move == null ? null : line(move.link()),
                    null,
                    (move != null && move.bump() == null && move.from().equals(move.to())) ? true : null));
        } else if (step instanceof PatchManifest entry) {
            String section = entry.section().equals("dependencies") ? null : entry.section();
            return Stream.of(bounded(
                    Type.DEPENDENCY, entry.manifest(), entry.name(), entry.from(), entry.to(), null, section, null));
        } else if (step instanceof SetWaiver waiver) {
            String terms = "for " + new Scope(waiver.packages(), waiver.members()) + " until " + waiver.expires();
            boolean adds = waiver.action() == Step.Action.CREATE;
            return Stream.of(bounded(
                    Type.WAIVER,
                    waiver.file(),
                    "waiver of " + waiver.rule(),
                    adds ? null : terms,
                    adds ? terms : null,
                    null,
                    waiver.author() + ": " + UntrustedText.quote(waiver.reason()),
                    null));
        } else if (step instanceof ReleaseEdit edit) {
            return ReleaseChangeLines.of(edit, hunks);
        } else if (step instanceof ReleaseTask task) {
            return ReleaseChangeLines.of(task);
        } else if (step instanceof Step.PatchLockfile lock) {
            Stream<ChangeLine> packages = lock.changes().stream()
                    .map(change -> bounded(
                            Type.LOCKED,
                            lock.path(),
                            change.name(),
                            change.from(),
                            change.to(),
                            change.bump(),
                            null,
                            null));
            return patched(
                    lock.path(), lock.action(), packages, hunks ? lock.patch().toString() : "");
        } else if (step instanceof ShellStep.SetEnv set) {
            return Stream.of(bounded(
                    Type.SETTING,
                    set.file(),
                    "env." + set.name(),
                    set.from() == null ? null : "(hidden)",
                    set.to() == null ? null : "(hidden)",
                    null,
                    null,
                    null));
        } else if (step instanceof ShellStep.Adopt adopt) {
            return Stream.of(bounded(
                    Type.RUNTIME,
                    "installs/" + adopt.tool() + "/" + adopt.version(),
                    adopt.tool(),
                    null,
                    adopt.version(),
                    null,
                    "a link to the install of " + adopt.manager() + ", which is not verified",
                    null));
        } else if (step instanceof Step.PatchConfig config) {
            Stream<ChangeLine> settings = config.changes().stream()
                    .map(change -> bounded(
                            Type.SETTING, config.path(), change.key(), change.from(), change.to(), null, null, null));
            return patched(
                    config.path(),
                    config.action(),
                    settings,
                    hunks ? config.patch().toString() : "");
        }
        Step.InstallDependencies install = (Step.InstallDependencies) step;
        return Stream.of(bounded(
                Type.INSTALL,
                install.manifest(),
                install.manager(),
                null,
                null,
                null,
                (install.scripts() ? "runs install scripts" : "runs no install scripts") + "; cannot be rolled back",
                null));
    }

    /** A long hunk is cut into several entries, so that each fits a page. */
    static Stream<ChangeLine> patched(String path, Step.Action action, Stream<ChangeLine> meaning, String patch) {
        List<String> lines = patch.lines().toList();
        Stream<ChangeLine> hunks = IntStream.iterate(0, at -> at < lines.size(), at -> at + 12)
                .mapToObj(at -> new ChangeLine(
                        Type.HUNK,
                        UntrustedText.line(path, 300),
                        null,
                        null,
                        null,
                        null,
                        String.join("\n", lines.subList(at, Math.min(lines.size(), at + 12))),
                        null));
        return Stream.of(
                        Stream.of(bounded(Type.FILE, path, null, null, null, null, Wording.id(action), null)),
                        meaning,
                        hunks)
                .flatMap(changes -> changes);
    }

    static ChangeLine bounded(
            Type type,
            String file,
            @Nullable String name,
            @Nullable String from,
            @Nullable String to,
            @Nullable Bump bump,
            @Nullable String detail,
            @Nullable String link) {
        return new ChangeLine(
                type, UntrustedText.line(file, 300), line(name), line(from), line(to), bump, line(detail), line(link));
    }

    private static @Nullable String line(@Nullable String text) {
        return text == null ? null : UntrustedText.line(text, 400);
    }
}

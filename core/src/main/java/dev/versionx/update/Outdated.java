package dev.versionx.update;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import dev.versionx.config.Target;
import dev.versionx.host.Context;
import dev.versionx.json.OmitEmpty;
import dev.versionx.plan.Bump;
import dev.versionx.plan.HeldBack;
import dev.versionx.runtime.install.Coverage;
import dev.versionx.runtime.install.ToolRequest;
import dev.versionx.runtime.pin.Toolset;
import dev.versionx.version.Version;
import dev.versionx.workspace.Trust;
import dev.versionx.workspace.Unread;
import dev.versionx.workspace.Workspace;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The requirements that an update would move, or that have a newer version which it would not take. */
public record Outdated(
        String workspace,

        @JsonPropertyDescription("How many requirements were looked at.")
        int checked,

        @JsonPropertyDescription("How many of them are listed, on all pages.")
        int outdated,

        List<Row> dependencies,
        List<HeldBack> heldBack,

        @JsonPropertyDescription("Pinned runtimes that are missing or have newer versions.") @OmitEmpty
        List<Coverage.Behind> runtimes,

        @OmitEmpty List<String> notes,

        @JsonPropertyDescription("Kinds of manifest that Versionx cannot read, and so did not check.") @OmitEmpty
        List<Unread> unread,

        @JsonPropertyDescription("Present where fail_on was given.") @Nullable
        Threshold failOn) {

    public Outdated(
            String workspace,
            int checked,
            int outdated,
            List<Row> dependencies,
            List<HeldBack> heldBack,
            List<Coverage.Behind> runtimes,
            List<String> notes) {
        this(workspace, checked, outdated, dependencies, heldBack, runtimes, notes, List.of(), null);
    }

    /** The packages that an update to the latest versions would move by {@code level} or more. */
    public record Threshold(
            Bump level,
            boolean failed,
            int count,

            @JsonPropertyDescription("The first 20.") List<String> names) {
        private static Threshold of(Bump level, List<UpdateFinding> findings) {
            List<String> names = findings.stream()
                    .filter(finding -> finding.taken()
                            .map(VersionChoice.Taken::bump)
                            .filter(bump -> bump.compareTo(level) >= 0)
                            .isPresent())
                    .map(finding -> finding.slot().site().name())
                    .distinct()
                    .toList();
            return new Threshold(
                    level,
                    !names.isEmpty(),
                    names.size(),
                    names.stream().limit(20).toList());
        }
    }

    /** Whether a level to fail on was given, and a package is that far behind. */
    public boolean fails() {
        return failOn != null && failOn.failed();
    }

    public record Row(
            String name,

            @JsonPropertyDescription("The packages that this requirement governs, unless that is just the name.")
            @OmitEmpty
            List<String> packages,

            String ecosystem,
            String manifest,
            String section,
            String requirement,
            String current,

            @JsonPropertyDescription("Where an update would leave it.")
            String wanted,

            String latest,
            @Nullable Bump bump,
            @Nullable String link) {}

    public static Outdated of(Context context, Workspace workspace, Trust trust, UpdateRequest request) {
        return of(context, workspace, trust, request, null);
    }

    public static Outdated of(
            Context context, Workspace workspace, Trust trust, UpdateRequest request, @Nullable Bump failOn) {
        Coverage coverage = new Coverage(context, workspace.root(), workspace.projects());
        List<String> notes = new ArrayList<>(workspace.notes());
        List<String> tools = request.names().stream().filter(coverage::pins).toList();
        List<String> names =
                request.names().stream().filter(name -> !tools.contains(name)).toList();
        Function<UpdateRequest, List<UpdateFinding>> survey = asked -> names.isEmpty() && !tools.isEmpty()
                ? List.of()
                : new RegistrySurvey(Toolset.pinned(context, workspace.root()), workspace, asked.withNames(names))
                        .run(trust);
        List<UpdateFinding> findings = survey.apply(request);
        List<Coverage.Behind> runtimes = request.ecosystem() != null
                ? List.of()
                : coverage.outdated(
                        tool -> request.names().isEmpty()
                                || tools.stream()
                                        .anyMatch(name ->
                                                ToolRequest.parse(name).tool().equals(tool)),
                        notes);
        List<Row> rows =
                findings.stream().flatMap(finding -> row(finding).stream()).toList();
        return new Outdated(
                workspace.root().toString(),
                findings.size(),
                rows.size(),
                rows,
                findings.stream()
                        .flatMap(finding -> finding.heldBack().stream())
                        .distinct()
                        .toList(),
                runtimes,
                Stream.concat(notes.stream(), RegistrySurvey.notes(findings).stream())
                        .toList(),
                workspace.unread(),
                failOn == null
                        ? null
                        : Threshold.of(
                                failOn, request.to() == Target.LATEST ? findings : survey.apply(toLatest(request))));
    }

    private static UpdateRequest toLatest(UpdateRequest request) {
        return new UpdateRequest(
                request.names(),
                Target.LATEST,
                request.minAge(),
                request.ecosystem(),
                request.exclude(),
                request.range(),
                false,
                false,
                request.keepGoing(),
                false);
    }

    private static Optional<Row> row(UpdateFinding finding) {
        SharedRequirement slot = finding.slot();
        Version latest = finding.choice().latest();
        if (latest == null) {
            return Optional.empty();
        }
        return slot.current()
                .filter(current -> latest.isAfter(current) || finding.taken().isPresent())
                .map(current -> new Row(
                        slot.site().name(),
                        slot.otherPackages(),
                        slot.ecosystem().id(),
                        slot.site().manifest(),
                        slot.site().section(),
                        slot.first().requirement().text(),
                        current.toString(),
                        finding.taken()
                                .map(VersionChoice.Taken::to)
                                .orElse(current)
                                .toString(),
                        latest.toString(),
                        finding.taken().map(VersionChoice.Taken::bump).orElse(null),
                        finding.link()));
    }
}

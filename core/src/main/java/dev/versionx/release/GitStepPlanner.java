package dev.versionx.release;

import dev.versionx.config.Config;
import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.git.RemoteRefs;
import dev.versionx.git.RepositoryChecks;
import dev.versionx.git.TagRef;
import dev.versionx.plan.ReleaseTask;
import dev.versionx.plan.Step;
import dev.versionx.release.changeset.Changeset;
import dev.versionx.text.TextFile;
import dev.versionx.text.UntrustedText;
import dev.versionx.text.Wording;
import dev.versionx.workspace.Ecosystems;
import dev.versionx.workspace.PlannedEdits;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/** Plans the commit, tag and push steps of a release. */
final class GitStepPlanner {
    private static final int LONGEST_SUBJECT = 72;

    private final ReleaseCheckout checkout;
    private final ReleaseSettings settings;
    private final TagNaming tagging;
    private final ReleaseBaselines baselines;

    GitStepPlanner(ReleaseCheckout checkout, ReleaseSettings settings, TagNaming tagging, ReleaseBaselines baselines) {
        this.checkout = checkout;
        this.settings = settings;
        this.tagging = tagging;
        this.baselines = baselines;
    }

    /** {@code inside} holds the packages that the plan is about. */
    List<Step.Task> of(
            PlannedEdits edits,
            List<PackageReleaseEntry> releases,
            List<ReleaseUnit> inside,
            ReleaseRequest.Stages stages) {
        List<Step.Task> tasks = new ArrayList<>();
        List<String> files = committed(edits);
        if (!files.isEmpty()) {
            tasks.add(ReleaseTask.Commit.of(checkout.requireBranch(), checkout.head(), message(releases), files));
        }
        Map<String, ReleaseTask.Tag> tags = stages.tag() ? tags(releases, inside) : Map.of();
        tasks.addAll(tags.values());
        RemoteRefs remote = checkout.remote();
        if (stages.push() && remote != null) {
            // A release that was made without --push is sent along.
            Stream<String> earlier = inside.stream()
                    .filter(unit -> stages.tag())
                    .flatMap(unit -> Stream.ofNullable(baselines.of(unit).tag()))
                    .map(tag -> tag.ref().name())
                    .filter(name -> !remote.hasTag(name));
            List<String> names =
                    Stream.concat(earlier, tags.keySet().stream()).distinct().toList();
            if (!tasks.isEmpty() || !names.isEmpty()) {
                tasks.add(ReleaseTask.Push.of(remote.remote(), checkout.requireBranch(), names));
            }
        }
        if (!tasks.isEmpty()) {
            checkout.requireBranch();
        }
        return tasks;
    }

    /** A lockfile or a changeset that git does not have stays out of it. */
    private List<String> committed(PlannedEdits edits) {
        List<String> files = new ArrayList<>();
        Map<String, Optional<TextFile>> before = edits.prerequisites();
        for (String path : edits.steps().stream()
                .map(step -> ((Step.Edit) step).path())
                .distinct()
                .toList()) {
            Optional<String> old = before.getOrDefault(path, Optional.empty()).map(TextFile::text);
            boolean known = old.isEmpty() || checkout.tracked().contains(path);
            if (!known && !Ecosystems.isLockfile(path) && !path.startsWith(Changeset.DIRECTORY + "/")) {
                throw untracked(List.of(path));
            } else if (known && !old.equals(edits.file(path).map(TextFile::text))) {
                files.add(path);
            }
        }
        return files;
    }

    static VersionxException untracked(List<String> paths) {
        return new VersionxException(
                ErrorCode.GIT,
                "The release would hold files that are not committed: " + RepositoryChecks.some(paths),
                "Run git add and git commit for them, or have git ignore them.");
    }

    private Map<String, ReleaseTask.Tag> tags(List<PackageReleaseEntry> releases, List<ReleaseUnit> inside) {
        Map<String, ReleaseTask.Tag> tags = new LinkedHashMap<>();
        for (PackageReleaseEntry release : releases) {
            if (settings.isTagged(release.unit())) {
                String name = tagging.name(release.unit(), release.to());
                tags.merge(
                        name,
                        ReleaseTask.Tag.of(
                                name, null, (name + "\n\n" + UntrustedText.cut(release.entry(), 8000)).strip()),
                        (first, unused) -> first);
            }
        }
        for (ReleaseUnit unit : inside) {
            String commit = baselines.of(unit).untaggedAt();
            if (commit != null && settings.isTagged(unit)) {
                String name = tagging.name(unit, baselines.text(unit));
                tags.putIfAbsent(name, ReleaseTask.Tag.of(name, commit, name));
            }
        }
        tags.keySet().stream().filter(name -> !TagRef.isLegal(name)).findFirst().ifPresent(name -> {
            throw new VersionxException(
                    ErrorCode.CONFIG_INVALID,
                    UntrustedText.quote(name) + " cannot be the name of a tag",
                    "Set tag under [release.packages.NAME] in " + Config.FILE + ".");
        });
        return tags;
    }

    private String message(List<PackageReleaseEntry> releases) {
        String form = Objects.requireNonNullElse(settings.config().message(), "chore(release): {releases}");
        List<String> labels = releases.stream()
                .map(release -> UntrustedText.line(release.label(), 300))
                .toList();
        String listed =
                form.replace("{releases}", labels.isEmpty() ? "remove used changesets" : String.join(", ", labels));
        return UntrustedText.clean(
                listed.length() <= LONGEST_SUBJECT || labels.size() < 2
                        ? listed
                        : form.replace("{releases}", Wording.count(labels.size(), "package")) + "\n\n- "
                                + String.join("\n- ", labels));
    }
}

package dev.versionx.ecosystem.npm;

import dev.versionx.ecosystem.Resolution;
import dev.versionx.ecosystem.ResolutionConflict;
import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.files.FileSnapshot;
import dev.versionx.json.JsonDocument;
import dev.versionx.text.Splice;
import dev.versionx.text.TextFile;
import dev.versionx.text.UntrustedText;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Has a package manager resolve twice: with each move pinned, so that it lands on the chosen version and no newer one,
 * and then with the final ranges. What comes out is checked for what would keep it from installing.
 */
final class NpmResolver {
    private final PackageManager client;
    private final NpmProjectRoot root;
    private final ResolutionJob job;

    NpmResolver(PackageManager client, ResolutionJob job) {
        this.client = client;
        this.root = client.root();
        this.job = job;
    }

    Resolution run() {
        Set<String> visited = new HashSet<>();
        job.manifests().forEach(manifest -> copyLocalDependencies(manifest, visited));
        try {
            return resolve(client.locker(job));
        } catch (ResolutionJob.Refused refused) {
            if (job.goal() == Resolution.Goal.SYNC || !NpmFailureParser.dependsOnVersions(refused.result())) {
                throw Resolution.failure(refused.command(), refused.result(), job.scratch());
            }
            return Resolution.refused(new NpmFailureParser(job, refused).conflicts());
        }
    }

    private Resolution resolve(PackageManager.Locker locker) {
        NpmProject result = lock(locker);
        root.lockfile().ifPresent(before -> checkFormat(before.name(), result));
        TextFile written = job.lockfile();
        List<ResolutionConflict> conflicts = new ArrayList<>(locker.conflicts(result));
        if (job.changesVersions()) {
            conflicts.addAll(
                    new InstallCheck(job, locker, locker.installed(result), () -> baseline(locker)).conflicts());
        }
        if (!conflicts.isEmpty()) {
            return Resolution.refused(conflicts);
        } else if (root.lockfile().isEmpty() && job.goal() != Resolution.Goal.SYNC) {
            return new Resolution(
                    Map.of(), List.of("There is no " + root.lockfilePath() + ", so only manifests change."));
        }
        String text = new LockfileUrlKeeper(job, root.lockfile()).keptIn(locker.restyled(written));
        return new Resolution(Map.of(root.lockfilePath(), text), job.notes());
    }

    /** With no lockfile, an install takes the newest that the final ranges allow, so nothing is pinned. */
    private NpmProject lock(PackageManager.Locker locker) {
        if (root.lockfile().isPresent() && job.changesVersions()) {
            List<TextFile> manifests = manifestPaths()
                    .flatMap(path -> job.scratch().read(path).stream())
                    .toList();
            job.write(root.lockfileName(), job.scratch().withEdited(manifests, this::pinned, () -> {
                if (!job.moves().isEmpty()) {
                    locker.lockPinned();
                }
                if (job.goal() == Resolution.Goal.REFRESH) {
                    locker.refresh();
                } else if (!job.unlocked().isEmpty()) {
                    locker.unlock(job.unlocked());
                }
                return locker.unpinned(job.lockfile());
            }));
            Optional<NpmProject> settled = locker.settled();
            if (settled.isPresent()) {
                return settled.get();
            }
        }
        locker.lock();
        return job.result();
    }

    private Stream<String> manifestPaths() {
        return root.files().filesRead().keySet().stream().filter(RequirementEditor::isManifest);
    }

    /** What the project installed before: its lockfile where that fits the manifests, and otherwise what they resolve to. */
    private LockedTree baseline(PackageManager.Locker locker) {
        if (job.project().isLockedInFull()) {
            return job.project().tree();
        }
        Stream.concat(manifestPaths().flatMap(path -> root.files().read(path).stream()), root.lockfile().stream())
                .forEach(file -> job.scratch().write(file.name(), file.text()));
        if (root.lockfile().isEmpty()) {
            job.discardLockfile();
        }
        locker.lock();
        return locker.installed(job.result());
    }

    private String pinned(TextFile file) {
        List<Splice> pins = new ArrayList<>();
        for (ManifestEntry entry : Stream.concat(
                        RequirementEditor.slots(file).stream(), RequirementEditor.overrides(file).stream())
                .toList()) {
            job.moves().stream()
                    .filter(move -> move.isAt(entry.site()))
                    .findFirst()
                    .ifPresent(move -> pins.add(entry.replacement(ResolutionJob.pin(move))));
        }
        return Splice.applyAll(file.text(), pins);
    }

    private void checkFormat(String lockfile, NpmProject result) {
        String from = job.project().lockfile().orElseThrow().format();
        String to = result.lockfile().orElseThrow().format();
        if (!from.equals(to)) {
            throw new VersionxException(
                    ErrorCode.TOOL_FAILED,
                    "The " + client.name() + " on PATH would rewrite " + lockfile + " from format "
                            + UntrustedText.line(from, 20) + " to " + UntrustedText.line(to, 20),
                    "Put the version of " + client.name() + " that wrote it on PATH, or run " + client.name()
                            + " install and commit the new format.");
        }
    }

    /** A package manager reads the manifest of a local directory, and the whole of a local tarball. */
    private void copyLocalDependencies(PackageJson manifest, Set<String> visited) {
        if (!visited.add(manifest.path())) {
            return;
        }
        job.copy(manifest.path());
        Stream<JsonDocument> forced = manifest.equals(root.manifest())
                ? client.overrides().stream().flatMap(overrides -> overrides.children().values().stream())
                : Stream.empty();
        Stream.concat(manifest.dependencies().stream().map(ManifestEntry::value), forced)
                .flatMap(value -> value.text().flatMap(NpmPackageReader::localPath).stream())
                .map(relative -> FileSnapshot.join(manifest.directory(), relative))
                .forEach(path -> {
                    job.copyData(path);
                    root.files()
                            .peek(FileSnapshot.join(path, PackageJson.NAME))
                            .ifPresent(file -> copyLocalDependencies(PackageJson.parse(file), visited));
                });
    }
}

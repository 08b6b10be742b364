package dev.versionx.update;

import dev.versionx.ecosystem.DependencyEditor;
import dev.versionx.ecosystem.Resolution;
import dev.versionx.ecosystem.SensitiveSetting;
import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.host.Context;
import dev.versionx.plan.HeldBack;
import dev.versionx.plan.Kind;
import dev.versionx.plan.PlanDraft;
import dev.versionx.registry.Dependency;
import dev.versionx.runtime.pin.Toolset;
import dev.versionx.step.ManifestPatches;
import dev.versionx.text.TextFile;
import dev.versionx.text.UntrustedText;
import dev.versionx.version.Version;
import dev.versionx.workspace.OpenProject;
import dev.versionx.workspace.PlanProposal;
import dev.versionx.workspace.PlannedEdits;
import dev.versionx.workspace.Trust;
import dev.versionx.workspace.Workspace;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Plans to add dependencies to one package and to remove others, with the lockfiles that its package manager then writes. */
public final class DependencyPlanner {
    private final Context context;
    private final Workspace workspace;
    private final Trust trust;
    private final AddRemoveRequest request;
    private final ProjectRegistries registries;
    private final MemberManifests manifests;
    private final PlannedEdits edits;
    private final List<HeldBack> heldBack = new ArrayList<>();
    private final List<String> added = new ArrayList<>();

    public DependencyPlanner(Context context, Workspace workspace, Trust trust, AddRemoveRequest request) {
        this.context = context;
        this.workspace = workspace;
        this.trust = trust;
        this.request = request;
        this.registries = new ProjectRegistries(context, workspace, UpdateRequest.EVERYTHING);
        this.manifests = new MemberManifests(context, workspace, request.member());
        workspace
                .allProjects()
                .forEach(open -> open.project().members().forEach(member -> workspace.config(member.directory())));
        this.edits = new PlannedEdits(workspace.filesRead());
    }

    public PlanProposal plan() {
        List<String> removed = request.remove().stream().distinct().toList();
        removed.forEach(name -> manifests.listing(name).forEach(manifest -> remove(manifest, name)));
        Map<List<String>, Version> versions = new HashMap<>();
        request.add().stream()
                .distinct()
                .forEach(word -> versions.putAll(add(manifests.forAdding(request.dev()), word)));
        Map<String, TextFile> planned = edits.planned();
        List<OpenProject> affected = workspace.allProjects().stream()
                .filter(open ->
                        open.project().members().stream().anyMatch(member -> planned.containsKey(member.manifest()))
                                || (!open.project().lockfiles().isEmpty()
                                        && !Collections.disjoint(
                                                open.files().filesRead().keySet(), planned.keySet())))
                .toList();
        trust.requireToUpdate(affected);
        List<String> notes = new ArrayList<>(workspace.notes());
        for (OpenProject open : affected) {
            Resolution resolution = resolve(open, planned, versions);
            new TreeMap<>(resolution.lockfiles()).forEach(edits::setLockfile);
            notes.addAll(resolution.notes());
        }
        removed.forEach(this::requireGone);
        edits.followLockfiles();
        String summary = Stream.of(
                        added.isEmpty() ? "" : "add " + String.join(", ", added),
                        removed.isEmpty() ? "" : "remove " + String.join(", ", removed))
                .filter(part -> !part.isEmpty())
                .collect(Collectors.joining(", and "));
        return new PlanProposal(
                new PlanDraft(
                        Kind.UPDATE,
                        UntrustedText.line(Character.toUpperCase(summary.charAt(0)) + summary.substring(1), 200),
                        edits.steps(),
                        heldBack,
                        notes.stream().distinct().toList(),
                        null),
                edits.prerequisites());
    }

    private void remove(MemberManifests.Manifest manifest, String name) {
        for (DependencyEditor.Entry entry : manifest.entriesOf(manifest.file(), name)) {
            if (!ManifestPatches.remove(edits, manifest.path(), entry)) {
                throw new VersionxException(
                        ErrorCode.CONFIG_INVALID,
                        UntrustedText.quote(name) + " cannot be taken out of " + manifest.path()
                                + " without changing more",
                        "Remove it by hand, and run: versionx sync");
            }
        }
    }

    /** Go puts back a module that the code still imports. */
    private void requireGone(String name) {
        for (MemberManifests.Manifest manifest : manifests.listing(name)) {
            if (request.add().isEmpty()
                    && !manifest.entriesOf(edits.file(manifest.path()).orElseThrow(), name)
                            .isEmpty()) {
                throw new VersionxException(
                        ErrorCode.TOOL_FAILED,
                        manifest.open().project().manager() + " puts " + UntrustedText.quote(name) + " back into "
                                + manifest.path() + ", since the code still uses it",
                        "Remove its imports first.");
            }
        }
    }

    /** The version that it must be locked at, by the dependency's identity. */
    private Map<List<String>, Version> add(MemberManifests.Manifest manifest, String word) {
        String name = VersionSelector.nameIn(word).strip();
        TextFile file = edits.file(manifest.path()).orElseThrow();
        if (!manifest.entriesOf(file, name).isEmpty()) {
            throw new VersionxException(
                    ErrorCode.INVALID_ARGUMENT,
                    manifest.path() + " has " + UntrustedText.quote(name) + " already",
                    "To move it, run: versionx update " + UntrustedText.word(word));
        }
        DependencyEditor editor = manifest.editor();
        String section = editor.section(file, request.dev()).orElseThrow();
        DependencyEditor.Entry probe =
                new DependencyEditor.Entry(section, name, editor.requirement(section, name, null));
        Map<String, TextFile> planned = new HashMap<>(edits.planned());
        planned.put(
                manifest.path(),
                file.withText(ManifestPatches.with(file, probe).orElseThrow(() -> notAName(manifest, word))));
        OpenProject open = manifest.open().with(planned);
        Dependency dependency = open.project().members().stream()
                .flatMap(member -> member.dependencies().stream())
                .filter(each -> each.site().manifest().equals(manifest.path())
                        && open.ecosystem()
                                .canonicalName(each.packageName())
                                .equals(open.ecosystem().canonicalName(probe.packageName())))
                .findFirst()
                .orElseThrow(() -> new VersionxException(
                        ErrorCode.INVALID_ARGUMENT,
                        UntrustedText.quote(name) + " would not come from a registry here",
                        "Add a package of the workspace, or one with a source of its own, by hand."));
        trust.require(List.of(open), SensitiveSetting.Use.LOOKUP);
        NewDependencyChooser.Chosen chosen = new NewDependencyChooser(context, workspace, registries)
                .choose(open, dependency, VersionSelector.in(word));
        if (!ManifestPatches.add(
                edits,
                manifest.path(),
                new DependencyEditor.Entry(section, name, editor.requirement(section, name, chosen.version())))) {
            throw notAName(manifest, name + "@" + chosen.version());
        }
        chosen.passedOver()
                .ifPresent(hold -> heldBack.add(new HeldBack(
                        name,
                        open.ecosystem().id(),
                        manifest.path(),
                        chosen.version().toString(),
                        String.valueOf(hold.version()),
                        hold.reason(),
                        hold.detail())));
        added.add(name + " " + chosen.version());
        return Map.of(dependency.identity(), chosen.version());
    }

    private static VersionxException notAName(MemberManifests.Manifest manifest, String word) {
        return new VersionxException(
                ErrorCode.INVALID_ARGUMENT,
                UntrustedText.quote(word) + " cannot be added to " + manifest.path(),
                "Give a " + manifest.open().ecosystem().id()
                        + " package's name, alone or with a version and no range, as in NAME@2 or NAME@2.1.0.");
    }

    /** A new dependency is known only to the project as it will be, so that is the one that is resolved. */
    private Resolution resolve(OpenProject before, Map<String, TextFile> planned, Map<List<String>, Version> versions) {
        OpenProject after = before.with(planned);
        List<Resolution.Move> moves = after.project().members().stream()
                .flatMap(member -> member.dependencies().stream())
                .flatMap(dependency -> Stream.ofNullable(versions.get(dependency.identity()))
                        .map(version -> new Resolution.Move(
                                dependency, version, dependency.requirement().text())))
                .toList();
        OpenProject open = moves.isEmpty() ? before : after;
        Instant cutOff = registries.cutOff(
                context, workspace.config(open.project().directory()).updates(), List.of(open));
        Resolution resolution = open.resolve(
                Toolset.pinned(context, open.directory()),
                planned,
                new Resolution.Request(Resolution.Goal.UPDATE, moves, List.of(), cutOff, trust.isTrusted()));
        if (!resolution.conflicts().isEmpty()) {
            throw open.unresolvable(resolution.conflicts());
        }
        return resolution;
    }
}

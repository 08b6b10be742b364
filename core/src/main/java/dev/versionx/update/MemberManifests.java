package dev.versionx.update;

import dev.versionx.ecosystem.DependencyEditor;
import dev.versionx.ecosystem.Ecosystem;
import dev.versionx.ecosystem.WorkspacePackage;
import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.files.FileSnapshot;
import dev.versionx.host.Context;
import dev.versionx.text.TextFile;
import dev.versionx.text.UntrustedText;
import dev.versionx.text.Wording;
import dev.versionx.workspace.OpenProject;
import dev.versionx.workspace.Workspace;
import dev.versionx.workspace.WorkspaceRootFinder;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The manifests of the one package that a request to add or remove dependencies is about. */
final class MemberManifests {
    private static final int SHOWN = 12;

    private final List<Manifest> all;
    private final List<Manifest> own;

    record Manifest(OpenProject open, WorkspacePackage member, DependencyEditor editor) {
        String path() {
            return member.manifest();
        }

        TextFile file() {
            return open.files().require(path());
        }

        /** Requirements files in a folder of their own belong to the directory above it. */
        String directory() {
            return FileSnapshot.fileName(member.directory()).equals("requirements")
                    ? FileSnapshot.parent(member.directory())
                    : member.directory();
        }

        List<DependencyEditor.Entry> entriesOf(TextFile text, String name) {
            Ecosystem ecosystem = open.ecosystem();
            return editor.entries(text).stream()
                    .filter(entry -> ecosystem
                            .canonicalName(entry.packageName())
                            .equals(ecosystem.canonicalName(name.replaceFirst("\\[.*", ""))))
                    .toList();
        }
    }

    MemberManifests(Context context, Workspace workspace, @Nullable String member) {
        this.all = workspace.allProjects().stream()
                .flatMap(open -> open.ecosystem().dependencyEditor().stream()
                        .flatMap(editor -> open.project().members().stream()
                                .filter(each -> workspace.counts(each.manifest()))
                                .map(each -> new Manifest(open, each, editor))))
                .sorted(Comparator.comparing(
                                (Manifest manifest) -> manifest.path().length())
                        .thenComparing(Manifest::path))
                .toList();
        this.own = member == null
                ? around(workspace
                        .root()
                        .relativize(WorkspaceRootFinder.real(context.cwd()))
                        .toString())
                : named(member);
        if (own.isEmpty()) {
            throw new VersionxException(
                    ErrorCode.NOT_FOUND,
                    member == null
                            ? "This directory is in no package"
                            : "The workspace has no package at " + UntrustedText.quote(member),
                    all.isEmpty()
                            ? "Create a manifest first, with the package manager."
                            : "Give --member one of: " + paths(all));
        }
    }

    private List<Manifest> named(String member) {
        String path = FileSnapshot.join(".", member);
        return all.stream()
                .filter(manifest ->
                        List.of(manifest.path(), manifest.directory()).contains(path)
                                || manifest.member().name().equals(member))
                .toList();
    }

    private List<Manifest> around(String directory) {
        String start = FileSnapshot.isInside(directory) ? FileSnapshot.join(".", directory) : ".";
        List<Manifest> found = all.stream()
                .filter(manifest -> manifest.directory().equals(start))
                .toList();
        return !found.isEmpty() || start.equals(".") ? found : around(FileSnapshot.parent(start));
    }

    /** Of several files of one ecosystem, the one with the shortest name is the main one. */
    Manifest forAdding(boolean development) {
        List<Manifest> fitting = own.stream()
                .filter(manifest ->
                        manifest.editor().section(manifest.file(), development).isPresent())
                .toList();
        if (fitting.isEmpty()) {
            throw new VersionxException(
                    ErrorCode.INVALID_ARGUMENT,
                    "No " + (development ? "development " : "") + "dependency can be added to " + paths(own),
                    "Give --member a package's own manifest: not a virtual workspace, a Gradle catalog or a compiled file. A requirements file for development needs --dev.");
        } else if (fitting.stream()
                        .map(manifest -> manifest.open().ecosystem().id())
                        .distinct()
                        .count()
                > 1) {
            throw new VersionxException(
                    ErrorCode.INVALID_ARGUMENT,
                    "Several manifests could take it: " + paths(fitting),
                    "Choose one with --member or --ecosystem.");
        }
        return fitting.get(0);
    }

    List<Manifest> listing(String name) {
        List<Manifest> found = own.stream()
                .filter(manifest -> !manifest.entriesOf(manifest.file(), name).isEmpty())
                .toList();
        if (!found.isEmpty()) {
            return found;
        }
        List<Manifest> elsewhere = all.stream()
                .filter(manifest -> !manifest.entriesOf(manifest.file(), name).isEmpty())
                .toList();
        List<String> known = own.stream()
                .flatMap(manifest -> manifest.editor().entries(manifest.file()).stream())
                .map(DependencyEditor.Entry::packageName)
                .toList();
        throw new VersionxException(
                ErrorCode.NOT_FOUND,
                "There is no registry dependency named " + UntrustedText.quote(name) + " in " + paths(own),
                !elsewhere.isEmpty()
                        ? "Give --member one of: " + paths(elsewhere)
                        : Wording.didYouMean(name, known)
                                .orElse("One from git, a path or an address must be removed by hand."));
    }

    private static String paths(List<Manifest> manifests) {
        return manifests.stream()
                        .limit(SHOWN)
                        .map(manifest -> UntrustedText.line(manifest.path(), 300))
                        .collect(Collectors.joining(", "))
                + (manifests.size() > SHOWN ? ", and " + (manifests.size() - SHOWN) + " more" : "");
    }
}

package dev.versionx.ecosystem.npm;

import dev.versionx.ecosystem.Installer;
import dev.versionx.ecosystem.Member;
import dev.versionx.ecosystem.Project;
import dev.versionx.ecosystem.Registry;
import dev.versionx.ecosystem.Resolution;
import dev.versionx.ecosystem.Scratch;
import dev.versionx.ecosystem.Sensitive;
import dev.versionx.ecosystem.Snapshot;
import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.host.Command;
import dev.versionx.host.Context;
import dev.versionx.http.Http;
import dev.versionx.text.TextFile;
import dev.versionx.text.Untrusted;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A package.json with its workspaces, and the package manager that looks after them. */
final class NpmProject implements Project {
    private final Client client;
    private final Root root;
    private final Map<String, Manifest> manifests = new LinkedHashMap<>();
    private final List<Member> members;

    NpmProject(Client client) {
        this.client = client;
        this.root = client.root();
        Snapshot files = root.files();
        if (files.exists(root.manifest().path())) {
            manifests.put(root.manifest().path(), root.manifest());
        }
        addMembers(root.directory(), client.memberPatterns());
        Optional<Lockfile> lockfile = root.lockfile().flatMap(file -> files.attempt(() -> Clients.read(file)));
        Members reader = new Members(client, List.copyOf(manifests.values()), lockfile);
        this.members = manifests.values().stream()
                .flatMap(manifest -> files.attempt(() -> reader.describe(manifest)).stream())
                .toList();
    }

    private void addMembers(String base, List<String> patterns) {
        Snapshot files = root.files();
        for (String directory : files.directories(base, patterns)) {
            String path = Snapshot.join(directory, Manifest.NAME);
            if (!manifests.containsKey(path)) {
                files.attempt(() -> files.readIfPresent(path).map(Manifest::parse))
                        .flatMap(found -> found)
                        .ifPresent(member -> {
                            manifests.put(path, member);
                            if (client.nestsWorkspaces()) {
                                addMembers(directory, member.workspaces());
                            }
                        });
            }
        }
    }

    Client client() {
        return client;
    }

    Map<String, Manifest> manifests() {
        return manifests;
    }

    @Override
    public String manager() {
        return client.name();
    }

    @Override
    public String directory() {
        return root.directory();
    }

    @Override
    public List<Member> members() {
        return members;
    }

    @Override
    public List<String> lockfiles() {
        return root.lockfile().map(TextFile::name).stream().toList();
    }

    @Override
    public List<Sensitive> sensitiveSettings(Context context) {
        return client.sensitiveSettings(context);
    }

    @Override
    public Registry registry(Context context, Http http) {
        return new Packuments(
                http,
                client.access(context),
                member -> Optional.ofNullable(manifests.get(member))
                        .flatMap(Manifest::node)
                        .or(root.manifest()::node));
    }

    @Override
    public Resolution resolve(Context context, Scratch scratch, Resolution.Request request) {
        if (root.lockfile().isEmpty() && !request.moves().isEmpty()) {
            return new Resolution(
                    Map.of(), List.of("There is no " + root.lockfilePath() + ", so only manifests change."));
        } else if (root.lockfile().isEmpty() && hasNothingToInstall()) {
            return Resolution.NOTHING;
        }
        Job job = new Job(context, scratch, client, List.copyOf(manifests.values()), request);
        Clients.strayLockfiles(root)
                .forEach(
                        stray -> job.note(
                                stray + " is not " + client.name()
                                        + "'s, and stays as it is. Remove it, or name the package manager in the packageManager field."));
        return new Resolver(client, job).run();
    }

    private boolean hasNothingToInstall() {
        return manifests.values().stream().allMatch(root.manifest()::equals)
                && root.manifest().dependencies().isEmpty();
    }

    @Override
    public Optional<Installer> installer() {
        return hasNothingToInstall() ? Optional.empty() : Optional.of(new FrozenInstall(client));
    }

    private record FrozenInstall(Client client) implements Installer {
        @Override
        public boolean runsScripts() {
            return true;
        }

        @Override
        public boolean isInPlace() {
            return client.isInstalled();
        }

        @Override
        public void install(Context context, boolean scripts) {
            Command.Result result = client.install(context, scripts)
                    .timeout(Duration.ofMinutes(30))
                    .run();
            if (!result.succeeded()) {
                throw new VersionxException(
                        ErrorCode.TOOL_FAILED,
                        client.name() + " could not install from "
                                + client.root().lockfilePath() + ":\n"
                                + Untrusted.block(result.stderr() + "\n" + result.stdout()),
                        "Mend what it reports, and run versionx sync again.");
            }
        }
    }
}

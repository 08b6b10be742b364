package dev.versionx.runtime.plugin;

import com.google.errorprone.annotations.CompileTimeConstant;
import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.git.Git;
import dev.versionx.host.Command;
import dev.versionx.host.Context;
import dev.versionx.runtime.Offer;
import dev.versionx.runtime.PluginGitUrl;
import dev.versionx.runtime.RuntimeVersions;
import dev.versionx.text.UntrustedText;
import dev.versionx.workspace.LockedRuntime;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;

/** A plugin's git repository. It uses the user's own git, so that credentials and {@code insteadOf} apply. */
final class PluginCheckout {
    private static final String REF = "versionx.ref";

    private final Context context;
    private final Path directory;

    PluginCheckout(Context context, Path directory) {
        this.context = context;
        this.directory = directory;
    }

    /** With every branch and tag, and no files. A commit is never fetched by its id: a host may serve a fork's. */
    PluginCheckout cloneOf(PluginGitUrl address) {
        if (context.offline() && !address.isLocal()) {
            throw new VersionxException(
                    ErrorCode.NETWORK,
                    "Cannot clone " + UntrustedText.line(address.url(), 300) + " offline",
                    "Run it without --offline.");
        }
        context.progress().report("Cloning " + UntrustedText.line(address.url(), 300));
        require(
                "clone " + address.url(),
                command()
                        .in(Objects.requireNonNull(directory.getParent()))
                        .with(
                                "clone",
                                "--quiet",
                                "--no-checkout",
                                "--no-local",
                                "--origin",
                                "origin",
                                "--config",
                                "core.autocrlf=false",
                                "--")
                        .operands(address.url(), directory.toString()));
        if (address.ref() != null) {
            require("note the ref", command().with("config", REF).operands(address.ref()));
        }
        return this;
    }

    /** A tag, a branch, the newest stable tag of a major or minor version, or a commit. */
    String resolve(PluginGitUrl address) {
        String ref = address.ref();
        if (ref == null) {
            return commit("HEAD")
                    .orElseThrow(() -> new VersionxException(
                            ErrorCode.NOT_FOUND,
                            UntrustedText.line(address.url(), 300) + " has no default branch",
                            "Name a branch or tag, as in URL#main."));
        }
        List<String> tags = ask("for-each-ref", "--format=%(refname:strip=2)", "refs/tags")
                .orElse("")
                .lines()
                .sorted(Comparator.comparing(PluginCheckout::number, RuntimeVersions.ORDER))
                .toList();
        return commit("refs/tags/" + ref)
                .or(() -> commit("refs/remotes/origin/" + ref))
                .or(() -> tags.stream()
                        .filter(tag -> Offer.of(tag).stable() && RuntimeVersions.hasPrefix(number(tag), number(ref)))
                        .reduce((older, newer) -> newer)
                        .flatMap(tag -> commit("refs/tags/" + tag)))
                .or(() -> ref.matches("[0-9a-f]{7,64}") ? commit(ref) : Optional.empty())
                .orElseThrow(() -> new VersionxException(
                        ErrorCode.NOT_FOUND,
                        UntrustedText.line(address.url(), 300) + " has no tag, branch or commit "
                                + UntrustedText.quote(ref),
                        tags.isEmpty()
                                ? "It has no tags."
                                : "Its newest tags are "
                                        + UntrustedText.line(
                                                String.join(
                                                        ", ", tags.subList(Math.max(0, tags.size() - 5), tags.size())),
                                                300)
                                        + "."));
    }

    private static String number(String tag) {
        return tag.replaceFirst("^v(?=\\d)", "");
    }

    Optional<String> commit(String name) {
        return ask(command().with("rev-parse", "--quiet", "--verify").operands(name + "^{commit}"));
    }

    boolean has(String commit, String path) {
        return ask(command().with("cat-file", "-e").operands(commit + ":" + path))
                .isPresent();
    }

    void checkOut(String commit) {
        require(
                "check out " + commit,
                command().with("checkout", "--quiet", "--detach").operands(commit));
    }

    boolean isEdited() {
        return !ask("status", "--porcelain", "--untracked-files=no").orElse("").isEmpty();
    }

    /** Nothing for a directory that is no clone. */
    Optional<LockedRuntime.Plugin> origin() {
        return !Git.isTop(directory)
                ? Optional.empty()
                : ask("config", "--local", "remote.origin.url")
                        .flatMap(url -> commit("HEAD")
                                .map(commit -> new LockedRuntime.Plugin(
                                        UntrustedText.withoutCredentials(url),
                                        ask("config", "--local", REF).orElse(null),
                                        commit)));
    }

    private Optional<String> ask(@CompileTimeConstant String... words) {
        return ask(command().with(words));
    }

    private static Optional<String> ask(Command command) {
        return Optional.of(command.run())
                .filter(Command.Result::succeeded)
                .map(result -> result.stdout().strip());
    }

    private static void require(String what, Command command) {
        Command.Result result = command.run();
        if (!result.succeeded()) {
            throw new VersionxException(
                    ErrorCode.GIT,
                    "git cannot " + UntrustedText.line(what, 300) + ":\n" + UntrustedText.block(result.stderr()),
                    "Check the address, and that git can reach it without asking for a password.");
        }
    }

    private Command command() {
        return Git.command(context, directory).with("-c", "core.hooksPath=/dev/null");
    }
}

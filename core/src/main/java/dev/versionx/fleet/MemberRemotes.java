package dev.versionx.fleet;

import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.git.GitRepository;
import dev.versionx.git.RemoteRefs;
import dev.versionx.host.Command;
import dev.versionx.host.Context;
import dev.versionx.text.UntrustedText;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;

/** Helpers for members' git remotes: normalising URLs, disabling prompts, and checking the right to push. */
public final class MemberRemotes {
    private MemberRemotes() {}

    /** One spelling for the addresses of one repository, with no credentials. */
    public static String plain(String address) {
        return address.replaceFirst("^[\\w+]+://", "")
                .replaceFirst("^[^/]*@", "")
                .replaceFirst("^([^/:]+):(?!\\d+/)/?", "$1/")
                .replaceFirst("(\\.git)?/*$", "");
    }

    /** With ssh and credential helpers told to fail where they would ask. */
    public static Context unattended(Context context) {
        Map<String, String> env = new HashMap<>(context.env());
        env.putAll(Map.of(
                "GIT_TERMINAL_PROMPT",
                "0",
                "GCM_INTERACTIVE",
                "never",
                "SSH_ASKPASS_REQUIRE",
                "force",
                "SSH_ASKPASS",
                "false"));
        return context.withEnv(env);
    }

    public static void requireOnline(Context context) {
        if (context.offline()) {
            throw new VersionxException(
                    ErrorCode.NETWORK,
                    "This needs the members' remotes, so it cannot be done offline",
                    "Run it without --offline.");
        }
    }

    /** A dry run reaches the remote's receiving side, which is where hosts check the right to push. It sends nothing. */
    public static void requirePushable(GitRepository repo, String remote) {
        RemoteRefs.requireOneAddress(repo, remote);
        String address = repo.pushUrl(remote);
        // A repository on this machine may have come with a clone, and this setting of its own names a program.
        Command.Result result = repo.command(
                        "push", "--dry-run", "--no-verify", "--no-follow-tags", "--recurse-submodules=no")
                .withIf(
                        address.startsWith("file:") || !address.matches("[^/]*:.*"),
                        "--receive-pack=git -c core.alternateRefsCommand=true receive-pack")
                .with("--")
                .operands(remote)
                .with("HEAD:refs/heads/versionx-probe")
                .timeout(Duration.ofSeconds(60))
                .run();
        if (!result.succeeded()) {
            throw GitRepository.failure(
                    "The remote " + UntrustedText.quote(remote) + " takes no push",
                    result,
                    "Check the address, and your right to push there.");
        }
    }
}

package dev.versionx.runtime;

import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.text.UntrustedText;
import java.nio.file.Path;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Where a plugin comes from, written {@code URL} or {@code URL#REF}. With no ref it is the default branch. */
public record PluginGitUrl(String url, @Nullable String ref) {
    private static final Pattern SCP = Pattern.compile("(\\w[\\w.-]*@\\w[\\w.-]*):([^:\\s]\\S*)");
    private static final Pattern URL = Pattern.compile("(https?|ssh|git)://\\w\\S*|(file://)?/\\P{Cc}+|" + SCP);

    /** Whatever git could take for an option or a command is an {@code invalid_argument} error. */
    public PluginGitUrl {
        if (!URL.matcher(url).matches()) {
            throw new VersionxException(
                    ErrorCode.INVALID_ARGUMENT,
                    UntrustedText.quote(url) + " is no address of a git repository",
                    "Write https://HOST/PATH, USER@HOST:PATH or an absolute path.");
        } else if (UntrustedText.hasCredentials(url)) {
            throw new VersionxException(
                    ErrorCode.INVALID_ARGUMENT,
                    "The address " + UntrustedText.quote(url) + " holds credentials, and a plan cannot",
                    "Leave them out, and give them to git's credential helper.");
        } else if (ref != null && !ref.matches("(?!.*\\.\\.)\\w[\\w./+-]*")) {
            throw new VersionxException(
                    ErrorCode.INVALID_ARGUMENT,
                    UntrustedText.quote(ref) + " is no tag, branch or commit",
                    "Write one such as v1, v1.2.0 or main.");
        }
    }

    public static PluginGitUrl parse(String text) {
        String[] parts = text.strip().split("#", 2);
        return new PluginGitUrl(parts[0], parts.length == 2 ? parts[1] : null);
    }

    /** Whether it names a place on this machine, which no lock may. */
    public boolean isLocal() {
        return url.startsWith("/") || url.startsWith("file:");
    }

    /** An address or a directory as a plan holds it: a place on this machine is relative to the plan's root. */
    public static String inPlan(Path root, String url) {
        String path = url.replaceFirst("^file://", "");
        return path.startsWith("/") ? "./" + root.relativize(Path.of(path).normalize()) : url;
    }

    public static String fromPlan(Path root, String url) {
        return url.startsWith("./") ? root.resolve(url).normalize().toString() : url;
    }

    public boolean isAt(String other) {
        return bare(url).equals(bare(other));
    }

    /** The tool that a repository or directory such as asdf-ruby.git is for. */
    public static String toolOf(String url) {
        return bare(url).replaceFirst("^.*[/:]", "").replaceFirst("^(asdf|rtx|mise|versionx)-", "");
    }

    private static String bare(String url) {
        return url.replaceFirst("^file://", "").replaceFirst("(\\.git)?/*$", "");
    }
}

package dev.versionx.fleet;

import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.text.Digest;
import dev.versionx.text.UntrustedText;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Which members a command covers: the values of {@code --scope} and {@code --shard}.
 *
 * @param names empty unless members were named
 * @param shard from 1, of {@code shards}
 */
public record Selection(boolean fleet, List<String> names, int shard, int shards) {
    public static final Selection WORKSPACE = new Selection(false, List.of(), 1, 1);
    private static final String MEMBERS = "members:";
    private static final Pattern SHARD = Pattern.compile("([1-9]\\d{0,5})/([1-9]\\d{0,5})");

    public static Selection of(String scope) {
        return of(scope, null);
    }

    public static Selection of(@Nullable String scope, @Nullable String shard) {
        List<String> names = scope == null || !scope.startsWith(MEMBERS)
                ? List.of()
                : Arrays.stream(scope.substring(MEMBERS.length()).split(",", -1))
                        .map(name -> name.strip().replaceFirst("/+$", ""))
                        .filter(name -> !name.isEmpty())
                        .distinct()
                        .toList();
        if (scope != null && names.isEmpty() && !scope.matches("workspace|fleet")) {
            throw new VersionxException(
                    ErrorCode.INVALID_ARGUMENT,
                    UntrustedText.quote(scope) + " is no scope",
                    "Use workspace, fleet or members:NAME,NAME.");
        }
        Matcher parts = SHARD.matcher(Objects.requireNonNullElse(shard, "1/1"));
        if (!parts.matches() || Integer.parseInt(parts.group(1)) > Integer.parseInt(parts.group(2))) {
            throw new VersionxException(
                    ErrorCode.INVALID_ARGUMENT,
                    UntrustedText.quote(String.valueOf(shard)) + " is no shard",
                    "Write 2/8 for the second of eight.");
        }
        return new Selection(
                "fleet".equals(scope), names, Integer.parseInt(parts.group(1)), Integer.parseInt(parts.group(2)));
    }

    /** By the name alone, so that jobs which know different members still never share one. */
    boolean takes(Seat seat) {
        return Long.parseLong(Digest.of(seat.name()).hex().substring(0, 12), 16) % shards == shard - 1;
    }
}

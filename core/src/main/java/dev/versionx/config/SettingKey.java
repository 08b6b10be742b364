package dev.versionx.config;

import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.text.UntrustedText;
import dev.versionx.text.Wording;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** A key of {@code [settings]}. Each is also a variable: {@code jobs} is VERSIONX_JOBS and RTX_JOBS. */
public enum SettingKey {
    ALWAYS_KEEP_DOWNLOAD("false"),
    ALWAYS_KEEP_INSTALL("false"),
    ASDF_COMPAT("false"),
    DISABLE_DEFAULT_SHORTHANDS("false"),
    EXPERIMENTAL("false"),
    JOBS("", "[1-9]\\d{0,3}", "a number from 1"),
    LEGACY_VERSION_FILE("true"),
    LOG_LEVEL("info", "trace|debug|info|warn|error", "trace, debug, info, warn or error"),
    MISSING_RUNTIME_BEHAVIOR("warn", "ignore|warn|prompt|autoinstall", "ignore, warn, prompt or autoinstall"),
    PLUGIN_AUTOUPDATE_LAST_CHECK_DURATION("", ".*", "a length of time"),
    RAW("false"),
    REQUIRE_SIGNATURES("false"),
    SHORTHANDS_FILE("", ".*", "a path"),
    TRUSTED_CONFIG_PATHS("", ".*", "a list of paths"),
    VERBOSE("false"),
    YES("false");

    private static final String SWITCH = "true or false";

    final String initial;
    private final String form;
    final String expected;

    SettingKey(String initial) {
        this(initial, "true|false", SWITCH);
    }

    SettingKey(String initial, String form, String expected) {
        this.initial = initial;
        this.form = form;
        this.expected = expected;
    }

    public static SettingKey named(String key) {
        List<String> keys = Arrays.stream(values()).map(SettingKey::key).toList();
        if (!keys.contains(key)) {
            throw new VersionxException(
                    ErrorCode.INVALID_ARGUMENT,
                    "There is no setting " + UntrustedText.quote(key),
                    Wording.didYouMean(key, keys).orElse("See them all with: versionx settings ls"));
        }
        return values()[keys.indexOf(key)];
    }

    public String key() {
        return Wording.id(this);
    }

    /** Whether a project may set it. The others decide what is trusted, agreed to or fetched. */
    boolean isShared() {
        return !Set.of(TRUSTED_CONFIG_PATHS, SHORTHANDS_FILE, YES, MISSING_RUNTIME_BEHAVIOR)
                .contains(this);
    }

    /** The value in its usual spelling, if it is one that this takes. */
    Optional<String> read(String text) {
        String spelled = expected.equals(SWITCH)
                ? text.toLowerCase(Locale.ROOT)
                        .replaceFirst("^(1|yes|y|on)$", "true")
                        .replaceFirst("^(0|no|n|off)$", "false")
                : text;
        return Optional.of(spelled).filter(value -> value.matches(form));
    }

    /** What a person typed, as a TOML value. */
    public String toToml(String typed) {
        String value = read(typed)
                .orElseThrow(() -> new VersionxException(
                        ErrorCode.INVALID_ARGUMENT,
                        key() + " cannot be " + UntrustedText.quote(typed),
                        "Give " + expected + "."));
        if (this == TRUSTED_CONFIG_PATHS) {
            return value.startsWith("[")
                    ? value
                    : Arrays.stream(value.split(":", -1))
                            .filter(path -> !path.isEmpty())
                            .map(SettingKey::quoted)
                            .collect(Collectors.joining(", ", "[", "]"));
        }
        return this == JOBS || expected.equals(SWITCH) ? value : quoted(value);
    }

    private static String quoted(String text) {
        return "\"" + org.tomlj.Toml.tomlEscape(text) + "\"";
    }
}

package dev.versionx.shell;

import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.files.FileSnapshot;
import dev.versionx.host.Context;
import dev.versionx.text.UntrustedText;
import dev.versionx.text.Wording;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A supported shell, and its syntax for setting a variable. dialect.c must produce the same output. */
public enum ShellDialect {
    BASH,
    ZSH,
    FISH,
    NU,
    XONSH;

    /** Set in a shell that is activated, to its name. */
    public static final String ACTIVE = "VERSIONX_SHELL";

    /** The one that is named, or else the one that is activated, or the login shell. */
    public static ShellDialect of(Context context, @Nullable String name) {
        String meant = Optional.ofNullable(name)
                .or(() -> Optional.ofNullable(context.env().get(ACTIVE)))
                .or(() -> context.variable("SHELL").map(FileSnapshot::fileName))
                .orElse("bash");
        return Arrays.stream(values())
                .filter(dialect -> dialect.id().equals(meant.replaceFirst("^nushell$", "nu")))
                .findFirst()
                .or(() -> Optional.of(BASH).filter(unused -> name == null && meant.matches("(da|k|a)?sh")))
                .orElseThrow(() -> new VersionxException(
                        ErrorCode.INVALID_ARGUMENT,
                        "Versionx does not know the shell " + UntrustedText.quote(meant),
                        "Name bash, zsh, fish, nu or xonsh, or put the shims on PATH."));
    }

    public String id() {
        return Wording.id(this);
    }

    public String quote(String text) {
        return switch (this) {
            case BASH, ZSH -> "'" + text.replace("'", "'\\''") + "'";
            case FISH -> "'" + text.replace("\\", "\\\\").replace("'", "\\'") + "'";
            case NU, XONSH ->
                text.chars()
                        .mapToObj(next -> next < ' '
                                ? "\\u%04x".formatted(next)
                                : (next == '"' || next == '\\' ? "\\" : "") + (char) next)
                        .collect(Collectors.joining("", "\"", "\""));
        };
    }

    /** A variable with no value is unset. Nushell evaluates no text, so it gets lines of JSON. */
    public String statements(Map<String, Optional<String>> changes) {
        return changes.entrySet().stream()
                .map(change -> change.getValue()
                                .map(value -> set(change.getKey(), quote(value)))
                                .orElseGet(() -> unset(change.getKey()))
                        + "\n")
                .collect(Collectors.joining());
    }

    private String set(String name, String value) {
        return switch (this) {
            case BASH, ZSH -> "export " + name + "=" + value + ";";
            case FISH -> "set -gx " + name + " " + value + ";";
            case NU -> "{\"name\":\"" + name + "\",\"value\":" + value + "}";
            case XONSH -> "__xonsh__.env[\"" + name + "\"] = " + value;
        };
    }

    private String unset(String name) {
        return switch (this) {
            case BASH, ZSH -> "unset -v " + name + ";";
            case FISH -> "set -eg " + name + ";";
            case NU -> set(name, "null");
            case XONSH -> "__xonsh__.env.pop(\"" + name + "\", None)";
        };
    }

    /** The script that installs the hook. It does not depend on the environment, so it can be saved. */
    public String activation(Path program, boolean status) {
        Map<String, String> values = Map.of(
                "PROGRAM",
                quote(program.toString()),
                "DIRECTORY",
                quote(String.valueOf(program.getParent())),
                "FLAG",
                status ? "--status" : "--quiet");
        try (InputStream in = Objects.requireNonNull(ShellDialect.class.getResourceAsStream("activate." + id()))) {
            return Pattern.compile("@(PROGRAM|DIRECTORY|FLAG)@")
                    .matcher(new String(in.readAllBytes(), StandardCharsets.UTF_8))
                    .replaceAll(name -> Matcher.quoteReplacement(values.getOrDefault(name.group(1), "")));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Gives the environment back, and removes the hook. Those of nushell and xonsh stay, and do nothing without {@link #ACTIVE}. */
    public String deactivation(Map<String, String> env) {
        ShellSession session = new ShellSession(env);
        Map<String, String> after = new HashMap<>(session.baseline());
        after.remove(ACTIVE);
        return statements(session.changesTo(after))
                + switch (this) {
                    case BASH, ZSH -> "if typeset -f _versionx_leave >/dev/null; then _versionx_leave; fi;\n";
                    case FISH -> "functions -e _versionx_hook versionx;\n";
                    case NU, XONSH -> "";
                };
    }
}

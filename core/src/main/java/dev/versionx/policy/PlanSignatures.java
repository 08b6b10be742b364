package dev.versionx.policy;

import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.files.ScratchCopy;
import dev.versionx.host.Command;
import dev.versionx.host.Context;
import dev.versionx.json.Json;
import dev.versionx.plan.Plan;
import dev.versionx.text.TextFile;
import dev.versionx.text.UntrustedText;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;

/** Signatures of a plan's id. ssh-keygen makes them, so passphrases and agents work as they do for ssh. */
public final class PlanSignatures {
    private PlanSignatures() {}

    /** {@code key} is a private key's file, or the .pub file of a key that ssh-agent holds. */
    public static Plan sign(Context context, Plan plan, Path key) {
        if (!Files.isRegularFile(key)) {
            throw new VersionxException(
                    ErrorCode.NOT_FOUND,
                    "There is no key " + key,
                    "Name one with --key, or make one with: ssh-keygen -t ed25519");
        }
        String signature;
        try (ScratchCopy scratch = ScratchCopy.create(context, context.cwd())) {
            scratch.write("id", plan.id().hex());
            Command.Result result = Command.require(context, "ssh-keygen", "Install OpenSSH's client.")
                    .with("-Y", "sign", "-n", SshKey.NAMESPACE, "-f")
                    .operands(key.toString(), scratch.path("id").toString())
                    .run();
            if (!result.succeeded()) {
                throw new VersionxException(
                        ErrorCode.TOOL_FAILED,
                        "ssh-keygen cannot sign with " + key + ":\n" + UntrustedText.block(result.stderr()),
                        "Load a key that has a passphrase with ssh-add, and name its .pub file.");
            }
            signature = scratch.read("id.sig").map(TextFile::text).orElse("").replaceAll("-----[A-Z ]+-----|\\s", "");
        }
        SshKey signer = SshKey.signerOf(signature, plan.id().hex())
                .orElseThrow(() -> new VersionxException(
                        ErrorCode.INVALID_ARGUMENT,
                        key + " is not an Ed25519 key",
                        "Make one with: ssh-keygen -t ed25519"));
        return plan.withSignatures(
                List.of(Json.object().put("key", signer.toString()).put("signature", signature)));
    }

    /** A sentence for each signature. Whether its key is trusted is the policy's to say. */
    public static List<String> describe(Plan plan) {
        return plan.signatures().stream()
                .map(entry -> SshKey.signerOf(
                                entry.path("signature").asString(""), plan.id().hex())
                        .map(key -> "Signed with the key " + key.fingerprint())
                        .orElse("A signature is damaged or of another plan, and counts for nothing"))
                .distinct()
                .toList();
    }

    /** The holders of these keys who have signed. Two names that share a key are one signer. */
    static Set<String> signers(Plan plan, Map<String, List<SshKey>> holders) {
        Set<SshKey> signed = holders.isEmpty()
                ? new HashSet<>()
                : plan.signatures().stream()
                        .flatMap(entry ->
                                SshKey.signerOf(
                                        entry.path("signature").asString(""),
                                        plan.id().hex())
                                        .stream())
                        .collect(Collectors.toCollection(HashSet::new));
        Set<String> signers = new TreeSet<>();
        holders.forEach((name, keys) -> {
            if (signed.removeAll(keys)) {
                signers.add(name);
            }
        });
        return signers;
    }
}

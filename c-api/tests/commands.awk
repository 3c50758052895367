# Turns a page of the manual into a shell script. A block that follows a line ending in `NAME`: becomes that file. The lines
# of an `sh` block become commands, and one that ends in `# prints TEXT` must print that.

/^```/ {
    if (block == "file") print "END_OF_FILE"
    if (block) block = ""
    else if ($0 == "```sh") block = "commands"
    else if (match(previous, /`[A-Za-z.]+`:$/)) {
        block = "file"
        print "cat >" substr(previous, RSTART + 1, RLENGTH - 3) " <<'END_OF_FILE'"
    } else block = "example"
    next
}

block == "commands" && split($0, halves, / +# prints /) == 2 {
    print "diff <(" halves[1] ") - <<'END_OF_OUTPUT'\n" halves[2] "\nEND_OF_OUTPUT"
    checks++
    next
}

block == "file" || block == "commands" { print }
!block && NF { previous = $0 }
END { exit checks == 0 }

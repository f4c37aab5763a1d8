for (const account of document.querySelectorAll(".demo-accounts button")) {
  account.addEventListener("click", () => {
    document.querySelector("[name=login]").value = account.textContent;
    document.querySelector("[name=password]").focus();
  });
}

from curves.released.hook import install

install()
